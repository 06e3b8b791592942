"""The tables of a limit state's results."""

from collections.abc import Iterator, Mapping

from seamargin.reliability.calibration import CalibrationResult
from seamargin.reliability.results import ReliabilityResult
from seamargin.report.text import Block

_MOST_POINTS = 4


def reliability(result: ReliabilityResult) -> Iterator[Block]:
    error = "" if result.cov is None else f" (c.o.v. {result.cov:.1%})"
    summary = [
        ("probability", f"{result.pf:.3e}{error}"),
        ("beta", f"{result.beta:.3f}"),
        ("method", f"{result.method}, {result.calls:,} calls"),
    ]
    if result.form is not None:
        ratio = "" if result.form.ratio is None else f", {result.form.ratio:.3g} times the answer"
        summary.append(("FORM alone", f"{result.form.pf:.3e} (beta {result.form.beta:.3f}){ratio}"))
    for name, pf in (result.sorm or {}).items():
        summary.append((f"SORM, {name.title()}", "does not apply" if pf is None else f"{pf:.3e}"))
    yield Block("Failure", "lp", summary)
    count = len(result.design_points)
    for number, point in enumerate(result.design_points[:_MOST_POINTS], 1):
        which = f" {number} of {count}" if count > 1 else ""
        columns = {
            "value": (point.values, ".6g"),
            "alpha": (point.alpha, "+.3f"),
            "importance": (point.importance, ".1%"),
        }
        yield _by_variable(f"Design point{which} (beta {point.beta:.3f})", columns)


def calibration(result: CalibrationResult) -> Iterator[Block]:
    summary = [(f"mean of {result.solve_for}", f"{result.mean:.6g}"), ("beta", f"{result.beta:.3f}")]
    yield Block("Design for the target", "lp", summary)
    columns = {
        "mean": (result.means, ".6g"),
        "design point": (result.design_point, ".6g"),
        "on mean": (result.factors, ".3f"),
        "nominal": (result.nominal, ".6g"),
        "on nominal": (result.nominal_factors, ".3f"),
    }
    yield _by_variable("Partial factors", columns)


def _by_variable(heading: str, columns: Mapping[str, tuple[Mapping[str, float], str]]) -> Block:
    """Each column is its values and their format. The first names the rows, and an empty one is left out."""
    shown = {title: column for title, column in columns.items() if column[0]}
    names, _ = next(iter(columns.values()))
    rows = [
        (name, *(format(values[name], style) if name in values else "" for values, style in shown.values()))
        for name in names
    ]
    return Block(heading, "l" + "r" * len(shown), rows, ("variable", *shown))
