"""The tables of a plate's reliability."""

import dataclasses
import itertools
from collections.abc import Iterator

from seamargin.plates.reliability import PlateReliabilityResult
from seamargin.plates.reliability_curves import PlateReliabilityCurvesResult
from seamargin.report import limit_states
from seamargin.report.cells import figure, phrase
from seamargin.report.text import Block


def reliability(result: PlateReliabilityResult) -> Iterator[Block]:
    summary, *design_points = limit_states.reliability(result)
    checked = "none"
    if check := result.check:
        checked = phrase(
            "{:.3e} (c.o.v. {cov:.1%}, {samples:,} samples)", check.pf, cov=check.cov, samples=check.samples
        )
    rows = [("margin", result.margin), *summary.rows, ("sampling check", checked)]
    yield dataclasses.replace(summary, rows=rows)
    yield from design_points


def curves(result: PlateReliabilityCurvesResult) -> Iterator[Block]:
    columns = ("residual/yield", "w0/t", *(f"{load:g}" for load in result.loads))
    for (margin, ratio), family in itertools.groupby(result.curves, lambda c: (c.margin, c.biaxial_ratio)):
        rows = [
            (figure(c.residual, "g"), figure(c.deflection, "g"), *(figure(b, ".2f") for b in c.betas))
            for c in family
        ]
        heading = f"Beta against sx/yield: {margin}, sy/sx = {ratio:g}"
        yield Block(heading, "r" * len(columns), rows, columns, name=f"beta-{margin}-ratio-{ratio:g}")
