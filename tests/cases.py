"""The validation cases, as studies that a test may change and as frames."""

import tomllib
from pathlib import Path

import pytest

from seamargin.study.analyses import validate

FOLDER = Path(__file__).parent / "validation" / "cases"


def subdyn_file(name):
    """One of OpenFAST's files. The test is skipped without it."""
    path = FOLDER.parent / "data" / "subdyn" / name
    if not path.exists():
        pytest.skip(f"data/subdyn/{name} is not distributed with seamargin; see docs/importing.md")
    return path


def study(name, group="plane-frames", **search):
    data = tomllib.loads((FOLDER / group / f"{name}.toml").read_text())
    return data | ({"search": search} if search else {})


def frame(name, group="plane-frames"):
    return validate(study(name, group)).frame(FOLDER / group)
