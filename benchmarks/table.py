"""The closing table of a run, in Markdown."""

import platform
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Row
from seamargin import _cores

MISSED = "MISSED"
_HEADINGS = ("Work", "Against", "Theirs", "Ours", "Ratio", "Target", "")


def lines(rows: list[Row]) -> Iterator[str]:
    body = [_cells(row) for row in rows]
    widths = [max(map(len, column)) for column in zip(_HEADINGS, *body, strict=True)]
    for cells in (_HEADINGS, ["-" * width for width in widths], *body):
        yield f"| {' | '.join(map(str.ljust, cells, widths))} |"
    yield ""
    yield "A ratio is theirs over ours, or ours over theirs where the target is 'at most'."
    yield f"{_processor()}, {_cores.available()} cores, Python {platform.python_version()}"


def _cells(row: Row) -> tuple[str, ...]:
    bound, target = ("at most ", row.at_most) if row.at_most is not None else ("", row.at_least)
    alone = row.theirs is None
    return (
        row.work,
        row.peer,
        "" if alone else quantity(row.theirs, row.unit),
        quantity(row.ours, row.unit),
        "" if alone else quantity(row.figure),
        "" if target is None else bound + quantity(target, row.unit if alone else ""),
        {True: "met", False: MISSED, None: ""}[row.met],
    )


def quantity(value: float, unit: str = "") -> str:
    """To three figures."""
    if unit == "s" and 0 < value < 1:
        scale, unit = (1e3, "ms") if value >= 1e-3 else (1e6, "µs") if value >= 1e-6 else (1e9, "ns")
        value *= scale
    return f"{float(f'{value:.3g}'):,g} {unit}".strip()


def _processor() -> str:
    if sys.platform == "darwin":
        return subprocess.check_output(["sysctl", "-n", "machdep.cpu.brand_string"], text=True).strip()
    facts = Path("/proc/cpuinfo").read_text() if sys.platform == "linux" else ""
    model = re.search(r"model name\s*: (.+)", facts)
    vectors = " with AVX-512" if "avx512f" in facts else " with AVX2" if "avx2" in facts else ""
    return (model[1] if model else platform.processor() or platform.machine()) + vectors
