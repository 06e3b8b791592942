"""The one place where a study file becomes data."""

import codecs
import json
import re
import tomllib
from pathlib import Path

from seamargin.errors import InputError
from seamargin.study.tree import TOO_DEEP, Pairs

_MOST_BYTES = 100_000_000
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
# The memory that tomllib needs grows with the square of the parts in a key.
_ENDLESS_KEY = re.compile(r"^(?:[^.,=#\n]*\.){500}", re.MULTILINE)


def read(path: Path) -> object:
    text = _decoded(_content(path)).replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError("the file is empty; `seamargin example portal --save` writes a study to start from")
    is_json = path.suffix.lower() == ".json" or text.lstrip().startswith("{")
    if not is_json and _ENDLESS_KEY.search(text):
        raise InputError(TOO_DEEP)
    try:
        return json.loads(text, object_pairs_hook=Pairs) if is_json else tomllib.loads(text)
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except (json.JSONDecodeError, tomllib.TOMLDecodeError) as error:
        language = "JSON" if is_json else "TOML"
        raise InputError(f"not valid {language}: {error}{_quoted_line(text, str(error))}") from None
    except ValueError:
        raise InputError("a number in the file has too many digits") from None


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise IsADirectoryError
        with path.open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
    except FileNotFoundError:
        raise InputError("no such file") from None
    except IsADirectoryError:
        raise InputError("this is a directory; name a TOML or JSON file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(content) > _MOST_BYTES:
        raise InputError(f"the file is over {_MOST_BYTES // 10**6} MB, too large to be a study")
    return content


def _decoded(content: bytes) -> str:
    """A code page cannot be told from the bytes, so only an encoding that the file marks is accepted."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "UTF-8")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"line {line} is not {encoding} text (byte {content[error.start]:#04x}); save the file as UTF-8"
        ) from None
    if "\0" in text:
        raise InputError("the file holds NUL bytes, so it is not UTF-8 text; save it as UTF-8")
    return text.lstrip("\ufeff")


def _quoted_line(text: str, message: str) -> str:
    """The parsers give only a position. Its surroundings also show up look-alikes of quotes and spaces."""
    places = re.findall(r"line (\d+),? column (\d+)", message)
    if not places:
        return ""
    line, column = map(int, places[-1])
    near = text.split("\n")[line - 1][max(column - 40, 0) : column + 30].strip(" \t")
    return f", near {near!a}" if near else ""
