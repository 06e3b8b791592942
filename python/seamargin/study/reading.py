"""The one place where a study file becomes data."""

import json
import re
import tomllib
from pathlib import Path

from seamargin._origin import note_study
from seamargin.errors import InputError
from seamargin.formats.text import read_text
from seamargin.study.tree import TOO_DEEP, Pairs

# The memory that tomllib needs grows with the square of the parts in a key.
_ENDLESS_KEY = re.compile(r"^(?:[^.,=#\n]*\.){500}", re.MULTILINE)


def read(path: Path) -> object:
    # TOML and JSON are Unicode by definition, so no code page is guessed.
    text = read_text(path, "a TOML or JSON file", guess=False).content
    note_study(text)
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


def _quoted_line(text: str, message: str) -> str:
    """The parsers give only a position. Its surroundings also show up look-alikes of quotes and spaces."""
    places = re.findall(r"line (\d+),? column (\d+)", message)
    if not places:
        return ""
    line, column = map(int, places[-1])
    near = text.split("\n")[line - 1][max(column - 40, 0) : column + 30].strip(" \t")
    return f", near {near!a}" if near else ""
