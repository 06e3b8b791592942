"""The one place where a user's file becomes text."""

import codecs
import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeAlias

from seamargin._origin import note_file
from seamargin.errors import InputError

AnyPath: TypeAlias = str | os.PathLike[str]

_MOST_BYTES = 100_000_000
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")


class Text(NamedTuple):
    """Lines end in a line feed. `guessed_at` is the first line that was taken to be Windows-1252."""

    content: str
    guessed_at: int | None = None


def checked_path(path: object, place: str) -> Path:
    if not isinstance(path, str | os.PathLike) or path == "":
        raise InputError(f"{place} must be the path of a file, not {path!r}")
    return Path(os.fsdecode(path))


@contextmanager
def at(place: object) -> Iterator[None]:
    """Puts a file or a line in front of an error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def read_text(path: Path, kind: str, *, guess: bool = True) -> Text:
    """Reads a file of this `kind` ("a CSV table"). Errors leave it to the caller to name the file.

    With `guess`, an unmarked file that is not UTF-8 is taken to be UTF-16 or Windows-1252.
    """
    content = _content(path, kind)
    note_file(path, content)
    if content.startswith(_WORKBOOKS):
        raise InputError(f"this is a workbook or an archive, not text; save it as {kind}")
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = marked or (guess and _unmarked_utf16(content)) or "UTF-8"
    guessed_at = None
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        guessed_at = _unix(content[: error.start].decode(encoding, "replace")).count("\n") + 1
        if marked or not guess or encoding != "UTF-8":
            raise InputError(
                f"line {guessed_at} is not {encoding} text (byte {content[error.start]:#04x}); "
                "save the file as UTF-8"
            ) from None
        text = content.decode("cp1252", "replace")
    if "\0" in text:
        raise InputError("the file holds NUL bytes, so it is not UTF-8 text; save it as UTF-8")
    return Text(_unix(text.lstrip("\ufeff")).removesuffix("\x1a"), guessed_at)


def number(word: str) -> float | None:
    """A finite number with a decimal point, in Fortran's spelling too. None for anything else."""
    word = word.replace("\N{MINUS SIGN}", "-")
    if not _NUMBER.fullmatch(word):
        return None
    value = float(word.lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def _unix(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(content: bytes) -> str | None:
    """Mostly Latin text has a zero in every other byte."""
    even, odd = (content[start:2000:2] for start in (0, 1))
    for zeros, letters, name in ((odd, even, "UTF-16LE"), (even, odd, "UTF-16BE")):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return name
    return None


def _content(path: Path, kind: str) -> bytes:
    try:
        if path.is_dir():
            raise IsADirectoryError
        with path.open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except FileNotFoundError:
        raise InputError("no such file") from None
    except IsADirectoryError:
        raise InputError(f"this is a directory; name {kind}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(content) > _MOST_BYTES:
        raise InputError(f"the file is over {_MOST_BYTES // 10**6} MB, too large to be {kind}")
    return content
