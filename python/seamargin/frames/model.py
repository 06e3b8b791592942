"""The frame that users build and analyse."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal

from seamargin import _checks
from seamargin.errors import InputError
from seamargin.frames import collapse, elastic, parts, reduction, reliability
from seamargin.frames.criteria import Buckling, Fracture, Interaction, PunchingShear, checked_ends
from seamargin.frames.definition import Definition
from seamargin.frames.materials import Material, Quantity, checked_quantity, checked_strength
from seamargin.frames.options import Search
from seamargin.frames.results import (
    CollapseResult,
    ElasticResult,
    FrameReliabilityResult,
    Hinge,
    ReducedStiffness,
)
from seamargin.frames.sections import Section
from seamargin.reliability.distributions import Distribution

_SHORTEST = 1e-9  # of the coordinates: anything shorter is round-off


class Frame:
    """A plane frame of beams and trusses, with x across and y up, in any consistent units.

    `interaction` is the yield condition of its beams. `shear_deformation` makes them Timoshenko beams.
    """

    def __init__(self, *, interaction: Interaction | None = None, shear_deformation: bool = False) -> None:
        self._definition = Definition(
            Interaction()
            if interaction is None
            else _checks.instance(interaction, Interaction, "interaction"),
            _checks.instance(shear_deformation, bool, "shear_deformation"),
        )

    def __repr__(self) -> str:
        frame = self._definition
        return f"<Frame: {len(frame.nodes)} nodes, {len(frame.members)} members, {len(frame.loads)} loads>"

    def add_node(self, name: str, x: float, y: float, *, support: str | Iterable[str] | None = None) -> None:
        """Adds a node. `support` is "fixed", "pinned", or the held freedoms out of "ux", "uy" and "rz"."""
        _checks.new_name(name, self._definition.nodes, "node")
        position = (_checks.finite(x, f"node {name!r}: x"), _checks.finite(y, f"node {name!r}: y"))
        held = parts.held_freedoms(support, f"node {name!r}: support")
        self._definition.nodes[name] = parts.Node(position, held)

    def add_member(
        self,
        name: str,
        node_i: str,
        node_j: str,
        section: Section,
        material: Material,
        *,
        kind: Literal["beam", "truss"] = "beam",
        behaviour: Literal["ductile", "brittle"] = "ductile",
        rigid_ends: Sequence[float] = (0.0, 0.0),
        releases: Iterable[str] = (),
        yield_stress: Quantity | Sequence[Quantity] | None = None,
        buckling: Buckling | None = None,
        punching_shear: PunchingShear | None = None,
        fracture: Fracture | None = None,
    ) -> None:
        """Adds a member from `node_i` to `node_j`.

        A ductile member flows at its yield condition. A brittle one breaks there and carries nothing
        more, as does any member that meets its `buckling`, `punching_shear` or `fracture` criterion.
        `rigid_ends` are lengths at i and j. `releases` names the ends ("i", "j") that carry no moment;
        the pin is where the rigid end stops. `yield_stress`, one quantity or one for each end,
        replaces the material's.
        """
        frame = self._definition
        place = f"member {_checks.new_name(name, frame.members, 'member')!r}"
        start, end = (
            frame.nodes[_checks.known(n, frame.nodes, "node", place)].position for n in (node_i, node_j)
        )
        length = math.dist(start, end)
        if length <= _SHORTEST * max(map(abs, start + end)) or length < 1e-30:
            raise InputError(f"{place} has zero length: nodes {node_i!r} and {node_j!r} are both at {start}")
        where = f"{place}: rigid_ends"
        arm_i, arm_j = (_checks.non_negative(arm, where) for arm in _checks.pair(rigid_ends, where))
        if arm_i + arm_j >= length * (1 - _SHORTEST):
            raise InputError(f"{where} of {arm_i:g} and {arm_j:g} leave nothing of its length {length:g}")
        _checks.instance(section, Section, f"{place}: section")
        _checks.instance(material, Material, f"{place}: material")
        if _checks.one_of(kind, ("beam", "truss"), f"{place}: kind") == "beam" and section.I is None:
            raise InputError(f"{place} is a beam, so its section needs I; or give it kind 'truss'")
        for criterion, wanted, key in (
            (buckling, Buckling, "buckling"),
            (punching_shear, PunchingShear, "punching_shear"),
            (fracture, Fracture, "fracture"),
        ):
            if criterion is not None:
                _checks.instance(criterion, wanted, f"{place}: {key}")
        frame.members[name] = parts.Member(
            nodes=(node_i, node_j),
            length=length,
            section=section,
            material=material,
            kind=kind,
            behaviour=_checks.one_of(behaviour, ("ductile", "brittle"), f"{place}: behaviour"),
            rigid_ends=(arm_i, arm_j),
            releases=checked_ends(releases, f"{place}: releases"),
            yield_stress=_end_strengths(
                material.yield_stress if yield_stress is None else yield_stress, place
            ),
            buckling=buckling,
            punching_shear=punching_shear,
            fracture=fracture,
        )

    def add_load(
        self,
        name: str,
        magnitude: Quantity = 1.0,
        *,
        nodal: parts.ByName = (),
        distributed: parts.ByName = (),
    ) -> None:
        """Adds a pattern of loads that is multiplied by `magnitude`. All are in global axes.

        `nodal` maps nodes to their "fx", "fy" and "mz" (anticlockwise). `distributed` maps members to
        "qx" and "qy" per length of member, each a number or a pair (at node i, at node j). Either may be
        a list of (name, components) pairs instead, in which repeats add up.
        """
        frame = self._definition
        place = f"load {_checks.new_name(name, frame.loads, 'load')!r}"
        load = parts.Load(
            checked_quantity(magnitude, f"{place}: magnitude"),
            tuple(parts.nodal_loads(nodal, frame.nodes, place)),
            tuple(parts.span_loads(distributed, frame.members, place)),
        )
        if not load.nodal and not load.distributed:
            raise InputError(f"{place} acts on nothing: give it nodal or distributed loads")
        frame.loads[name] = load

    def add_variable(self, name: str, distribution: Distribution | float) -> None:
        """Names a variable, so that several strengths or loads can share its one value."""
        _checks.new_name(name, self._definition.variables, "variable")
        value = checked_quantity(distribution, f"variable {name!r}")
        if isinstance(value, str):
            raise InputError(f"variable {name!r} must be a number or a distribution, not {value!r}")
        self._definition.variables[name] = value

    def correlate(self, first: str, second: str, rho: float) -> None:
        """Sets the ordinary correlation between two named variables or load magnitudes."""
        place = f"the correlation between {first!r} and {second!r}"
        self._definition.correlations.append((first, second, _checks.between(rho, -1, 1, place)))

    def elastic(self) -> ElasticResult:
        """Displacements, reactions and member forces under the mean loads."""
        return elastic.analyse(self._definition)

    def collapse(self) -> CollapseResult:
        """Raises all mean loads together, event by event, until the frame of mean strength collapses."""
        return collapse.analyse(self._definition)

    def reliability(self, *, search: Search | None = None, seed: int = 0) -> FrameReliabilityResult:
        """The dominant collapse modes and the probability of collapse, checked by sampling."""
        options = Search() if search is None else _checks.instance(search, Search, "search")
        return reliability.analyse(self._definition, options, _checks.whole(seed, 0, 2**63 - 1, "seed"))

    def reduced_stiffness(self, hinges: Iterable[Hinge] = ()) -> ReducedStiffness:
        """The paper's Eqs. 7-12 at mean values, with these hinges failed."""
        return reduction.analyse(self._definition, _checks.items(hinges, "hinges"))


def _end_strengths(given: object, place: str) -> tuple[Quantity, Quantity] | None:
    if given is None:
        return None
    where = f"{place}: yield_stress"
    at_i, at_j = _checks.pair(given, where)
    first = checked_strength(at_i, where)
    return first, first if at_j is at_i else checked_strength(at_j, where)
