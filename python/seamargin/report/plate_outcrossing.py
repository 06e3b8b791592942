"""The tables of a plate's probability of collapse over a time at sea."""

import dataclasses
from collections.abc import Iterator

from seamargin.plates.at_sea import PlateOutcrossingResult
from seamargin.report.cells import phrase
from seamargin.report.outcrossing import outcrossing
from seamargin.report.text import Block


def plate_outcrossing(result: PlateOutcrossingResult) -> Iterator[Block]:
    summary, *details = outcrossing(result)
    surface = result.surface
    fitted = phrase(
        "{strengths} strengths, error {error:.1%} ({beta_error:.2f} in beta)",
        strengths=surface.evaluations,
        error=surface.error,
        beta_error=surface.beta_error,
    )
    yield dataclasses.replace(summary, rows=[*summary.rows, ("response surface", fitted)])
    yield from (block for block in details if block.rows)
