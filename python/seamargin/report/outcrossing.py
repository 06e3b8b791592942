"""The tables of a probability of failure over a time at sea."""

from collections.abc import Iterator

from seamargin.reliability.outcrossing.results import OutcrossingResult
from seamargin.report.text import Block


def outcrossing(result: OutcrossingResult) -> Iterator[Block]:
    error = "" if result.cov is None else f" (c.o.v. {result.cov:.1%})"
    summary = [
        ("probability", f"{result.pf:.3e}{error}"),
        ("beta", f"{result.beta:.3f}"),
        ("method", f"{result.method}, {result.calls:,} calls"),
    ]
    if result.cov is not None:
        summary.append(("first order", f"{result.form.pf:.3e} (beta {result.form.beta:.3f})"))
    for label, pf in (("upper bound", result.upper_bound), ("narrow band", result.narrow_band)):
        if pf is not None:
            summary.append((label, f"{pf:.3e}"))
    yield Block("Failure in the duration", "lp", summary)
    for number, point in enumerate(result.design_points, 1):
        which = f" {number} of {len(result.design_points)}" if len(result.design_points) > 1 else ""
        columns = ((point.values, ".6g"), (point.alpha, "+.3f"), (point.importance, ".1%"))
        rows = [
            (name, *(format(values[name], style) if name in values else "" for values, style in columns))
            for name in {**point.values, **point.alpha}
        ]
        heading = f"Design point{which} (beta {point.beta:.3f} for one pulse)"
        yield Block(heading, "lrrr", rows, ("variable", "value", "alpha", "importance"))
    seas = [
        (f"{sea.hs:.3g}", f"{sea.tz:.3g}", f"{sea.heading:g}", f"{sea.probability:.2e}", f"{sea.share:.1%}")
        for sea in result.seas
    ]
    yield Block(
        "Seas that contribute most", "rrrrr", seas, ("Hs", "Tz", "heading", "share of time", "share of rate")
    )
