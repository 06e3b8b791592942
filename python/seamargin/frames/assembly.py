"""From a frame's definition to its factored structure in the compiled core."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from seamargin import _core
from seamargin.errors import AnalysisError, InputError
from seamargin.frames.arrays import FrameArrays
from seamargin.frames.definition import Definition
from seamargin.frames.facets import FacetTable
from seamargin.frames.parts import FREEDOMS
from seamargin.frames.results import Hinge
from seamargin.frames.variables import FrameVariables


@contextmanager
def numerical_failures() -> Iterator[None]:
    try:
        yield
    except _core.NumericalFailure as failure:
        raise AnalysisError(str(failure)) from None


def assemble(frame: Definition, arrays: FrameArrays, facets: FacetTable | None) -> _core.Structure:
    try:
        with numerical_failures():
            return _core.Structure(arrays, facets)
    except _core.UnstableFrame as unstable:
        raise instability(frame, arrays, *unstable.args) from None


def instability(frame: Definition, arrays: FrameArrays, node: int, freedom: int, exact: bool) -> InputError:
    movement = (
        f"node {list(frame.nodes)[node]!r} can {'turn' if freedom >= 3 else 'move'} in {FREEDOMS[freedom]}"
    )
    if not exact:
        return InputError(
            f"the frame is too near a mechanism to be solved: {movement} with next to no resistance; "
            "check the section properties and their units"
        )
    for axis in np.flatnonzero(~arrays.held[:, :3].any(axis=0)):
        return InputError(f"the frame is a mechanism: no support holds {FREEDOMS[axis]}, so {movement}")
    return InputError(
        f"the frame is a mechanism: {movement} freely; add a support or member, or remove a release"
    )


class PlasticModel:
    """A frame's variables, arrays and facets, which the compiled core and the reference both start from."""

    def __init__(self, frame: Definition) -> None:
        self.variables = FrameVariables(frame)
        self.arrays = FrameArrays(frame, self.variables)
        self.facets = FacetTable(frame, self.variables)

    def hinges(self, facets: Iterable[int]) -> tuple[Hinge, ...]:
        return tuple(self.facets.hinge(facet) for facet in facets if self.facets.can_fail(facet))

    def essential(self, path: Iterable[int], mechanism: Iterable[int]) -> list[int]:
        """The failures on a path that its mechanism needs: hinges that turn, and broken members that part."""
        moving = set(mechanism)
        parting = {self.facets.member[facet] for facet in moving if not self.facets.can_fail(facet)}
        return [
            facet
            for facet in dict.fromkeys(path)
            if facet in moving or (self.facets.breaks(facet) and self.facets.member[facet] in parting)
        ]


class PlasticFrame(PlasticModel):
    """A frame that is ready for collapse analysis."""

    def __init__(self, frame: Definition) -> None:
        super().__init__(frame)
        self.structure = assemble(frame, self.arrays, self.facets)
