"""The pushover of a frame at mean values."""

import math
from collections.abc import Iterator, Sequence

from seamargin.errors import AnalysisError, InputError
from seamargin.frames.assembly import PlasticFrame, numerical_failures
from seamargin.frames.definition import Definition
from seamargin.frames.facets import Step
from seamargin.frames.results import CollapseResult, Event

_SAME_LOAD = 1e-9


def analyse(frame: Definition) -> CollapseResult:
    if not frame.loads:
        raise InputError("the frame has no loads")
    plastic = PlasticFrame(frame)
    with numerical_failures():
        pushover = plastic.structure.push(plastic.variables.mean, math.inf)
    if not pushover.collapsed:
        raise AnalysisError(
            "no factor on the mean loads collapses the frame: they are zero, act on the supports, "
            "or are carried by forces that the interaction leaves out"
        )
    events = pushover.events
    path = [facet for kind, facet, _ in events if kind == Step.REACH]
    return CollapseResult(
        load_factor=pushover.load_factor,
        events=tuple(_net_events(plastic, events)),
        hinges=plastic.hinges(plastic.essential(path, (facet for facet, _ in pushover.mechanism))),
        warnings=tuple(plastic.arrays.warnings),
    )


def _net_events(plastic: PlasticFrame, events: Sequence[tuple[int, int, float]]) -> Iterator[Event]:
    """Leaves out the hinges that the solver only tries, opening and closing them under the same load."""
    pending: dict[int, Event] = {}
    level = 0.0
    for kind, facet, load_factor in events:
        if kind == Step.OPEN or not plastic.facets.can_fail(facet):
            continue
        if load_factor > level * (1 + _SAME_LOAD) or plastic.facets.breaks(facet):
            yield from pending.values()
            pending, level = {}, load_factor
        hinge = plastic.facets.hinge(facet)
        if kind == Step.CLOSE:
            event = Event("unload", hinge, load_factor)
        else:
            event = Event("break" if plastic.facets.breaks(facet) else "yield", hinge, load_factor)
        if pending.setdefault(facet, event).kind != event.kind:
            del pending[facet]
    yield from pending.values()
