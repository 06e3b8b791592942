"""The table of a sweep: a row for each run."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from seamargin.report.text import Block
from seamargin.study.sweep.results import SweepResult, SweepRun, spelled


class Answer(NamedTuple):
    """A figure of each run. It is None where the run failed, or has no finite value for it."""

    name: str
    style: str
    values: Sequence[float | None]


def _probability(within: str = "") -> dict[str, tuple[str, str]]:
    return {"beta": (f"{within}beta", ".3f"), "pf": (f"{within}pf", ".3e"), "c.o.v.": (f"{within}cov", ".1%")}


# For each analysis, its main figures, the most telling first. A * takes the largest size among many.
_FIGURES = {
    "frame-elastic": {
        **{f"largest {u}": (f"displacements.*.{u}", ".6g") for u in ("ux", "uy", "uz")},
        "mass": ("mass", ".6g"),
    },
    "frame-collapse": {"load factor": ("load_factor", ".6g")},
    "frame-reliability": _probability("system."),
    "frame-assessment": {
        **_probability("intact.system."),
        "reserve strength": ("reserve_strength.ratio", ".3f"),
    },
    "calibration": {"mean": ("mean", ".6g"), "beta": ("beta", ".3f")},
    "plate-strength": {
        "load factor": ("load_factor", ".5g"),
        **{f"ultimate {stress}": (f"ultimate.{stress}", ".5g") for stress in ("sx", "sy", "tau")},
    },
    "plate-mesh": {"ultimate load": ("ultimate.load", ".6g"), "load factor": ("ultimate.load_factor", ".5g")},
    "plate-check": {"utilisation": ("utilisation", ".3f"), "beta": ("beta", ".3f")},
    "plate-reliability-curves": {},
    "panel-design": {"lightest area": ("lightest.area", ".6g"), "its beta": ("lightest.beta", ".3f")},
}


def answers(result: SweepResult) -> list[Answer]:
    analysis = next(run.result["analysis"] for run in result.runs if run.result)
    every = [
        Answer(name, style, [_at(run.result, path.split(".")) for run in result.runs])
        for name, (path, style) in _FIGURES.get(analysis, _probability()).items()
    ]
    return [answer for answer in every if any(value is not None for value in answer.values)]


def sweep(result: SweepResult) -> Iterator[Block]:
    keys, figures = list(result.runs[0].values), answers(result)
    rows = [
        (
            str(index + 1),
            *map(spelled, run.values.values()),
            *("-" if (x := figure.values[index]) is None else format(x, figure.style) for figure in figures),
            _note(run),
        )
        for index, run in enumerate(result.runs)
    ]
    answered = sum(run.result is not None for run in result.runs)
    heading = f"Sweep: {answered:,} of {len(rows):,} runs answered"
    # Tables and lists as values may be long, so they wrap.
    align = "".join(
        "p" if isinstance(value, dict | list) else "r" for value in result.runs[0].values.values()
    )
    columns = ("run", *keys, *(figure.name for figure in figures), "note")
    records = [
        {
            "run": index + 1,
            **{key: x if type(x) in (int, float) else spelled(x) for key, x in run.values.items()},
            **{answer.name: answer.values[index] for answer in figures},
            "error": run.error,
            "warnings": "; ".join(run.result["warnings"]) if run.result else None,
        }
        for index, run in enumerate(result.runs)
    ]
    yield Block(heading, f"r{align}{'r' * len(figures)}l", rows, columns, name="runs", records=records)


def _note(run: SweepRun) -> str:
    if run.result is None:
        return "FAILED"
    count = len(run.result["warnings"])
    return f"{count} warning{'s' * (count > 1)}" if count else ""


def _at(data: Any, path: Sequence[str]) -> Any:
    if not path or data is None:
        return data
    if path[0] == "*":
        return max((abs(x) for item in data.values() if (x := _at(item, path[1:])) is not None), default=None)
    return _at(data.get(path[0]), path[1:])
