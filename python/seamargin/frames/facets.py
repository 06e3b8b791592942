"""The failure conditions of a whole frame, as a table of linear facets."""

from collections.abc import Iterator
from enum import IntEnum
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from seamargin.errors import InputError
from seamargin.frames.conditions import Condition, conditions
from seamargin.frames.criteria import ENDS
from seamargin.frames.definition import Definition
from seamargin.frames.parts import Member
from seamargin.frames.results import Hinge
from seamargin.frames.variables import CONSTANT, FrameVariables

# A span hinge is at most 1/64 of the length from its true place, which overstates the load by about 0.1%.
SPAN_DIVISIONS = 32
_N, _V, _M = 0, 1, 5  # among the six resultants


class Kind(IntEnum):
    DUCTILE = 0
    BRITTLE = 1
    RELEASE = 2  # holds a basic force of a broken member at zero
    GUARD = 3  # must also be passed for its brittle facet to break


class Step(IntEnum):
    """What can happen to a facet on a path. A facet is reached once; it may open and close after that."""

    REACH = 0
    OPEN = 1
    CLOSE = 2


class _Row(NamedTuple):
    kind: Kind
    position: float
    axial: float
    shear: float
    bending: float
    failure: str = ""
    end: int = 0  # whose strength it takes
    partner: int | None = None  # counted from this row


class FacetTable:
    """One row for each facet: weights · resultants ≤ capacity × x[variable], scaled to a mean capacity of 1.

    A path fails a `group` at most once, and a stage branches to each `site` at most once.
    """

    def __init__(self, frame: Definition, variables: FrameVariables) -> None:
        self._members = list(frame.members)
        self._rows: list[_Row] = []
        spanned = {load.member for pattern in frame.loads.values() for load in pattern.distributed}
        counts, strengths, groups, sites = [], [], [], []
        for name, member in frame.members.items():
            if name not in variables.strengths:
                raise InputError(f"member {name!r} has no yield_stress: give it or its material one")
            at_i, at_j = variables.strengths[name]
            means = variables.mean_of(at_i), variables.mean_of(at_j)
            criteria = tuple(conditions(name, member, frame.interaction, min(means)))
            layout = _Layout(_moments(member), name in spanned, at_i == at_j)
            rows, group, site = _member_rows(criteria, layout, member.flexible_length)
            groups += [len(self._rows) + first for first in group]
            sites += [len(self._rows) + first for first in site]
            self._rows += rows
            counts.append(len(rows))
            strengths.append((at_i.variable, at_j.variable, *means))

        kind, position, axial, shear, bending, _, end, partner = (
            zip(*self._rows, strict=True) if self._rows else [()] * 8
        )
        self.member = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
        self.kind = np.array(kind, dtype=np.int32)
        self.has_brittle = bool((self.kind == Kind.BRITTLE).any())
        self.position = np.array(position, dtype=float)
        self.group = np.array(groups, dtype=np.int32)
        self.site = np.array(sites, dtype=np.int32)
        self.partner = np.array(
            [-1 if step is None else k + step for k, step in enumerate(partner)], dtype=np.int32
        )
        by_member, ends = np.array(strengths), np.array(end, dtype=int)
        has_strength = self.kind <= Kind.BRITTLE
        self.variable = np.where(has_strength, by_member[self.member, ends], CONSTANT).astype(np.int32)
        self.capacity = np.where(has_strength, 1 / variables.mean[self.variable], 0.0)
        self.weights = np.zeros((len(kind), 6))
        self.weights[:, [_N, _V, _M]] = (
            np.array([axial, shear, bending]).T / by_member[self.member, 2 + ends][:, None]
        )

    def __len__(self) -> int:
        return len(self._rows)

    def hinge(self, facet: int) -> Hinge:
        row = self._rows[facet]
        terms = zip("NVM", (row.axial, row.shear, row.bending), strict=True)
        sense = "".join(("+" if weight > 0 else "-") + force for force, weight in terms if weight)
        return Hinge(self._members[self.member[facet]], row.position, row.failure, sense)

    def can_fail(self, facet: int) -> bool:
        return self._rows[facet].kind <= Kind.BRITTLE

    def breaks(self, facet: int) -> bool:
        return self._rows[facet].kind == Kind.BRITTLE


class _Layout(NamedTuple):
    moments: tuple[bool, bool]  # whether each end carries one
    spanned: bool
    one_strength: bool


def _moments(member: Member) -> tuple[bool, bool]:
    return member.carries_moment_at("i"), member.carries_moment_at("j")


def _member_rows(
    criteria: tuple[Condition, ...], layout: _Layout, length: float
) -> tuple[list[_Row], list[int], list[int]]:
    """The rows, and for each the first row of its group and of its site."""
    rows = [row for condition in criteria for row in _condition_rows(condition, layout)]
    if breakable := [row for row in rows if row.kind == Kind.BRITTLE]:
        rows += _release_rows(breakable, layout, length)
    groups: dict[object, int] = {}
    sites: dict[object, int] = {}
    group, site = [], []
    for k, row in enumerate(rows):
        place = (row.kind, row.failure, 0.5 if 0 < row.position < 1 else row.position)
        group.append(groups.setdefault((place, row.axial, row.shear, row.bending), k))
        site.append(sites.setdefault((place, (row.bending or row.axial or row.shear) > 0), k))
    return rows, group, site


def _condition_rows(condition: Condition, layout: _Layout) -> Iterator[_Row]:
    kind = Kind.DUCTILE if condition.failure == "yield" else Kind.BRITTLE
    bent = layout.spanned or any(layout.moments)
    shear = condition.shear if bent else 0.0
    uniform = not layout.spanned and not (bent and (condition.shear or condition.bending))
    axial_senses = (-condition.axial,) if condition.failure == "buckling" else _senses(condition.axial)
    varies_inside = layout.spanned and condition.ends is None
    for position, end in _stations(condition.ends, uniform, varies_inside, layout.one_strength):
        pinned = position in (0, 1) and not layout.moments[end]
        for weights in product(axial_senses, _senses(shear), _senses(0.0 if pinned else condition.bending)):
            # Without its guard, a large moment would buckle a member that is in tension.
            guarded = condition.failure == "buckling" and weights[2] != 0
            if any(weights):
                yield _Row(kind, position, *weights, condition.failure, end, 1 if guarded else None)
            if guarded:
                yield _Row(Kind.GUARD, position, weights[0], 0.0, 0.0)


def _senses(weight: float) -> tuple[float, ...]:
    return (weight, -weight) if weight else (0.0,)


@cache
def _stations(
    ends: tuple[str, ...] | None, uniform: bool, inside: bool, one_strength: bool
) -> tuple[tuple[float, int], ...]:
    """Positions, each with the end whose strength holds there: the nearer, and both at mid-span."""
    if inside:
        half = SPAN_DIVISIONS // 2
        steps = [(k, 0) for k in range(half + 1)] + [(k, 1) for k in range(half + one_strength, 2 * half + 1)]
        return tuple((k / SPAN_DIVISIONS, end) for k, end in steps)
    stations = tuple((float(end), end) for end in range(2) if ends is None or ENDS[end] in ends)
    return stations[:1] if uniform and one_strength else stations


def _release_rows(breakable: list[_Row], layout: _Layout, length: float) -> Iterator[_Row]:
    """Both signs of each basic force, scaled like the member's own facets."""
    axial = max(max(abs(row.axial), abs(row.shear)) for row in breakable)
    bending = max(abs(row.bending) for row in breakable)
    forces = [(0.0, axial or bending * length, 0.0)]
    forces += [(float(end), 0.0, bending or axial / length) for end in range(2) if layout.moments[end]]
    for position, along, about in forces:
        yield _Row(Kind.RELEASE, position, along, 0.0, about, partner=1)
        yield _Row(Kind.RELEASE, position, -along, 0.0, -about, partner=-1)
