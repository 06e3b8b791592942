"""The tables of a frame's results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, islice

from seamargin.frames import FrameCollapseResult, FrameElasticResult, FrameReliabilityResult, Hinge, Mode
from seamargin.report.text import Block

_MOST_MODES = 10


def elastic(result: FrameElasticResult) -> Iterator[Block]:
    for heading, by_node in (("Displacements", result.displacements), ("Reactions", result.reactions)):
        yield _components(heading, ("node",), [((node,), values) for node, values in by_node.items()])
    forces = [((name, end), at) for name, ends in result.member_forces.items() for end, at in ends.items()]
    yield _components("Member forces (tension and sagging are positive)", ("member", "end"), forces)
    if result.mass is not None:
        yield Block("Mass", "lr", [("all members", f"{result.mass:.6g}")])


def collapse(result: FrameCollapseResult) -> Iterator[Block]:
    summary = [("load factor", f"{result.load_factor:.6g}"), ("mechanism", _listed(result.hinges))]
    yield Block("Collapse at mean values", "lp", summary)
    events = [
        (str(number), f"{event.load_factor:.6g}", event.kind, event.hinge.sense, str(event.hinge))
        for number, event in enumerate(result.events, 1)
    ]
    yield Block("Events", "rrllp", events, ("", "load factor", "event", "sense", "place"))


def reliability(result: FrameReliabilityResult) -> Iterator[Block]:
    system = result.system
    summary = [
        ("probability", _estimate(system.pf, system.cov)),
        ("beta", f"{system.beta:.3f}"),
        ("bounds", f"{system.lower:.3e} to {system.upper:.3e}"),
    ]
    yield Block("System collapse", "lp", summary)
    yield Block("Evidence", "lp", list(_evidence(result)))
    # Brittle paths that share their least likely stage have one probability, and read as one row.
    alike = groupby(result.modes, _row_key)
    groups = list(islice((list(group) for _, group in alike), _MOST_MODES))
    modes = [_mode_row(number, *group) for number, group in enumerate(groups, 1)]
    if modes:
        heading = f"Most likely modes ({sum(map(len, groups))} of {result.search.modes})"
        if any(hinge.failure != "yield" for group in groups for hinge in group[0].path):
            heading += "; one with a brittle failure overestimates its pf"
        yield Block(heading, "rrrrp", modes, ("", "beta", "pf", "safety factor", "hinges"))


def _row_key(mode: Mode) -> object:
    brittle = any(hinge.failure != "yield" for hinge in mode.hinges)
    return (round(mode.beta, 6), set(mode.margin)) if brittle else mode


def _mode_row(number: int, mode: Mode, *alike: Mode) -> tuple[str, ...]:
    factor = "-" if mode.central_safety_factor is None else f"{mode.central_safety_factor:.3f}"
    others = "; and other endings" if alike else ""
    return str(number), f"{mode.beta:.3f}", f"{mode.pf:.3e}", factor, _listed(mode.hinges) + others


def _evidence(result: FrameReliabilityResult) -> Iterator[tuple[str, str]]:
    search, check = result.search, result.check
    ending = "complete" if search.complete else "INCOMPLETE (out of budget)"
    yield "search", f"{ending}: {search.stages} stages, {search.modes} modes, {search.seconds:.2f} s"
    if check is None:
        yield "check", "NOT RUN, so modes may be missing"
        return
    yield "check", _estimate(check.pf, check.cov)
    yield "samples", f"{check.samples}, of which {check.collapses} collapsed, {check.seconds:.2f} s"
    yield "new modes", f"{check.new_modes} found only by the samples"
    if check.missed_share is not None:
        yield "missed", f"{check.missed_share:.1%} of the probability lay outside the known modes"


def _estimate(pf: float, cov: float | None) -> str:
    return f"{pf:.3e}" + ("" if cov is None else f" (c.o.v. {cov:.2g})")


def _listed(hinges: Iterable[Hinge]) -> str:
    # Two facets of one section make one hinge to the reader.
    return ", ".join(dict.fromkeys(map(str, hinges)))


def _components(
    heading: str, labels: tuple[str, ...], values: Sequence[tuple[tuple[str, ...], Mapping[str, float]]]
) -> Block:
    names = tuple(values[0][1]) if values else ()
    rows = [(*place, *(f"{parts[name]:.6g}" for name in names)) for place, parts in values]
    return Block(heading, "l" * len(labels) + "r" * len(names), rows, labels + names)
