"""From a study to its result."""

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from seamargin._origin import note_study, recorded
from seamargin._results import Result
from seamargin.errors import AnalysisError, InputError


@recorded
def run(study: str | os.PathLike[str] | Mapping[str, Any]) -> Result:
    """Runs a study: the path of a TOML or JSON file, or the same structure as a dict.

    Returns what the Python API returns for that analysis; `to_dict()` makes JSON data of it.

    Raises:
        InputError: The study is wrong. The message names the file and the key.
        AnalysisError: The study is valid, but has no answer that can be trusted.
    """
    # Imported here, as these and pydantic would slow every `import seamargin`.
    from seamargin.study import analyses, reading, tree

    def answer(data: object, folder: Path) -> Result:
        data = tree.plain_study(data)
        note_study(data)
        checked = analyses.validate(data)
        return dataclasses.replace(checked.analyse(folder), title=checked.title)

    if isinstance(study, Mapping):
        return answer(study, Path())
    if not isinstance(study, str | os.PathLike) or study == "":
        raise InputError(f"a study is the path of a TOML or JSON file, or a dict, not {tree.shown(study)}")
    path = Path(os.fsdecode(study))
    try:
        return answer(reading.read(path), path.parent)
    except (InputError, AnalysisError) as error:
        error.args = (f"{path}: {error}",)
        raise
