"""The validation cases, as studies that a test may change and as frames."""

import tomllib
from pathlib import Path

from seamargin.study.analyses import validate

FOLDER = Path(__file__).parent / "validation" / "cases"


def study(name, group="plane-frames", **search):
    data = tomllib.loads((FOLDER / group / f"{name}.toml").read_text())
    return data | ({"search": search} if search else {})


def frame(name, group="plane-frames"):
    return validate(study(name, group)).frame(FOLDER / group)
