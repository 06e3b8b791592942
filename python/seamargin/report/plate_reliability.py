"""The tables of a plate's reliability."""

import dataclasses
import itertools
from collections.abc import Iterator

from seamargin.plates.reliability import PlateReliabilityResult
from seamargin.plates.reliability_curves import PlateReliabilityCurvesResult
from seamargin.report import limit_states
from seamargin.report.text import Block


def reliability(result: PlateReliabilityResult) -> Iterator[Block]:
    summary, *design_points = limit_states.reliability(result)
    checked = "none"
    if check := result.check:
        checked = f"{check.pf:.3e} (c.o.v. {check.cov:.1%}, {check.samples:,} samples)"
    rows = [("margin", result.margin), *summary.rows, ("sampling check", checked)]
    yield dataclasses.replace(summary, rows=rows)
    yield from design_points


def curves(result: PlateReliabilityCurvesResult) -> Iterator[Block]:
    columns = ("residual/yield", "w0/t", *(f"{load:g}" for load in result.loads))
    for (margin, ratio), family in itertools.groupby(result.curves, lambda c: (c.margin, c.biaxial_ratio)):
        rows = [
            (f"{c.residual:g}", f"{c.deflection:g}", *("-" if b is None else f"{b:.2f}" for b in c.betas))
            for c in family
        ]
        yield Block(f"Beta against sx/yield: {margin}, sy/sx = {ratio:g}", "r" * len(columns), rows, columns)
