"""The failure conditions of a whole frame, as a table of linear facets."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from seamargin.errors import InputError
from seamargin.frames.arrays import FrameArrays
from seamargin.frames.conditions import Condition, conditions
from seamargin.frames.definition import Definition
from seamargin.frames.geometry import polygon_turns
from seamargin.frames.member_facets import FAILURES, MY, MZ, ROW, VY, VZ, Kind, Layout, member_rows
from seamargin.frames.results import Hinge
from seamargin.frames.variables import CONSTANT, FrameVariables

__all__ = ["SPAN_DIVISIONS", "FacetTable", "Kind", "Step"]

# A span hinge is at most 1/64 of the length from its true place, which overstates the load by about 0.1%.
SPAN_DIVISIONS = 32


class Step(IntEnum):
    """What can happen to a facet on a path."""

    REACH = 0
    OPEN = 1
    CLOSE = 2


class FacetTable:
    """One row for each facet: weights · resultants ≤ capacity × x[variable], scaled to a mean capacity of 1.

    A path has one facet of a `group` open at most, and a stage branches to each `site` at most once.
    `divisions` gives the parts into which each member is cut, if it has distributed loads.
    """

    def __init__(
        self, frame: Definition, variables: FrameVariables, arrays: FrameArrays, divisions: Sequence[int]
    ) -> None:
        self._members, self.in_space = list(frame.members), frame.is_space
        spanned = set(arrays.span_member.tolist())
        known: dict[tuple[tuple[Condition, ...], Layout], NDArray[np.void]] = {}
        blocks, strengths, turnable = (
            [],
            np.ones((len(frame.members), 4)),
            np.zeros(len(frame.members), dtype=bool),
        )
        for k, (name, member) in enumerate(frame.members.items()):
            if member.never_fails:
                blocks.append(np.zeros(0, ROW))
                continue
            if name not in variables.strengths:
                raise InputError(f"member {name!r} has no yield_stress: give it or its material one")
            at_i, at_j = variables.strengths[name]
            means = variables.mean_of(at_i), variables.mean_of(at_j)
            strengths[k] = at_i.variable, at_j.variable, *means
            criteria = tuple(conditions(name, member, frame.interaction, min(means), frame.is_space))
            carried = tuple(arrays.carried[k].tolist())
            is_round = frame.is_space and member.section.Iy is None
            turnable[k] = is_round and carried[1:3] == carried[3:5]
            residual = member.buckling.residual if member.buckling else 0.0
            breaks = criteria[0].failure != "yield"
            layout = Layout(
                carried,
                divisions[k] * (k in spanned),
                at_i == at_j,
                is_round,
                residual,
                member.flexible_length * breaks,
            )
            if (criteria, layout) not in known:
                known[criteria, layout] = member_rows(criteria, layout)
            blocks.append(known[criteria, layout])

        rows, counts = np.concatenate(blocks), [len(block) for block in blocks]
        self.member = np.repeat(np.arange(len(blocks), dtype=np.int32), counts)
        first = (np.cumsum(counts, dtype=np.int32) - np.array(counts, dtype=np.int32))[self.member]
        self.kind, self.position, self._failure = (
            rows[key].copy() for key in ("kind", "position", "failure")
        )
        self.has_brittle = bool((self.kind == Kind.BRITTLE).any())
        self.group, self.site = first + rows["group"], first + rows["site"]
        self.partner = np.where(rows["partner"] < 0, rows["partner"], first + rows["partner"])
        self.variable = np.where(rows["strong"], strengths[self.member, rows["end"]], CONSTANT).astype(
            np.int32
        )
        self.capacity = rows["strong"] / variables.mean[self.variable]
        self.weights = rows["weights"] / strengths[self.member, 2 + rows["end"]][:, None]
        if turnable.any():
            self._turn(
                (polygon_turns(frame, arrays.axes) * turnable)[self.member] * (self.kind <= Kind.BRITTLE)
            )

    def _turn(self, angles: NDArray[np.float64]) -> None:
        cos, sin = np.cos(angles), np.sin(angles)
        for y, z in ((VY, VZ), (MY, MZ)):
            along_y, along_z = self.weights[:, [y, z]].T
            self.weights[:, y], self.weights[:, z] = (
                cos * along_y + sin * along_z,
                cos * along_z - sin * along_y,
            )

    def __len__(self) -> int:
        return len(self.kind)

    def hinge(self, facet: int) -> Hinge:
        weights = self.weights[facet].tolist()
        names = ("N", "Vy", "Vz", "T", "My", "Mz") if self.in_space else ("N", "V", "", "", "", "M")
        for y, z in ((VY, VZ), (MY, MZ)):
            size = abs(weights[y]) + abs(weights[z])
            weights[y], weights[z] = (
                weight if abs(weight) > 1e-9 * size else 0 for weight in (weights[y], weights[z])
            )
        sense = "".join(
            ("+" if weight > 0 else "-") + name for name, weight in zip(names, weights, strict=True) if weight
        )
        return Hinge(
            self._members[self.member[facet]],
            float(self.position[facet]),
            FAILURES[self._failure[facet]],
            sense,
        )

    def can_fail(self, facet: int) -> bool:
        return bool(self.kind.item(facet) <= Kind.BRITTLE)

    def breaks(self, facet: int) -> bool:
        return bool(self.kind.item(facet) == Kind.BRITTLE)
