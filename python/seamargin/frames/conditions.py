"""A member's failure criteria, each as a linear condition on the stress resultants (Eqs. 1-6)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from seamargin.errors import InputError
from seamargin.frames.criteria import Buckling, Interaction, perry_stress
from seamargin.frames.parts import Member


class Condition(NamedTuple):
    """axial·|N| + shear·|V| + bending·|M| ≤ yield stress, at `ends` or, if None, along the whole member."""

    failure: str
    axial: float
    shear: float
    bending: float
    ends: tuple[str, ...] | None = None


def conditions(
    name: str, member: Member, interaction: Interaction, yield_stress: float
) -> Iterator[Condition]:
    """The brittle ones come first, so that they win a tie. `yield_stress` is the member's mean."""
    area = member.section.A

    def per_unit(factor: float, key: str, purpose: str) -> float:
        return factor / _needed(name, member, key, purpose) if factor and member.kind == "beam" else 0.0

    if member.buckling is not None:
        axial = yield_stress / _buckling_stress(name, member, member.buckling, yield_stress) / area
        yield Condition("buckling", axial, 0.0, per_unit(1.0, "Ze", "buckling"))
    if (joint := member.punching_shear) is not None:
        thickness = _needed(name, member, "wall_thickness", "punching shear")
        factor = math.sqrt(3) * thickness / joint.chord_thickness * math.sin(math.radians(joint.angle))
        bending = per_unit(factor, "Zp", "punching shear")
        yield Condition("punching_shear", factor / area, 0.0, bending, tuple(joint.ends))
    if (weld := member.fracture) is not None:
        factor = weld.stress_concentration
        yield Condition("fracture", factor / area, 0.0, per_unit(factor, "Ze", "fracture"), tuple(weld.ends))
    yield Condition(
        "yield" if member.behaviour == "ductile" else "rupture",
        (interaction.axial if member.kind == "beam" else 1.0) / area,
        per_unit(math.sqrt(3) * interaction.shear, "shear_area", "the shear term of its yield condition"),
        per_unit(interaction.bending, "Zp", "its yield condition"),
    )


def _buckling_stress(name: str, member: Member, buckling: Buckling, yield_stress: float) -> float:
    area = member.section.A
    length = buckling.effective_length_factor * member.flexible_length
    euler = math.pi**2 * member.material.E * _needed(name, member, "I", "buckling") / (area * length**2)
    if buckling.imperfection == 0:
        return min(euler, yield_stress)
    core_radius = _needed(name, member, "Ze", "buckling") / area
    return perry_stress(yield_stress, euler, buckling.imperfection / core_radius)


def _needed(name: str, member: Member, key: str, purpose: str) -> float:
    value: float | None = getattr(member.section, key)
    if value is None:
        raise InputError(f"member {name!r}: its section needs {key} for {purpose}")
    return value
