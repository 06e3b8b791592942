"""The elastic response of a frame to its mean loads."""

import numpy as np
from numpy.typing import NDArray

from seamargin.frames.arrays import FrameArrays
from seamargin.frames.assembly import assemble
from seamargin.frames.criteria import ENDS
from seamargin.frames.definition import Definition
from seamargin.frames.parts import FORCES, FREEDOMS, IN_PLANE
from seamargin.frames.results import ElasticResult
from seamargin.frames.variables import FrameVariables


def analyse(frame: Definition) -> ElasticResult:
    variables = FrameVariables(frame)
    arrays = FrameArrays(frame, variables)
    return result(frame, arrays, *assemble(frame, arrays, None).elastic(variables.mean))


def result(
    frame: Definition,
    arrays: FrameArrays,
    displacements: NDArray[np.float64],
    reactions: NDArray[np.float64],
    resultants: NDArray[np.float64],
) -> ElasticResult:
    """From six values for each node and for each member end."""
    moved = (displacements.reshape(-1, 6) + 0.0).tolist()
    pushed = (np.where(arrays.held, reactions.reshape(-1, 6), 0.0) + 0.0).tolist()
    forces = (resultants.reshape(-1, 2, 6) + 0.0).tolist()
    return ElasticResult(
        displacements={
            name: {FREEDOMS[k]: moved[n][k] for k in IN_PLANE} for n, name in enumerate(frame.nodes)
        },
        reactions={
            name: {FORCES[k]: pushed[n][k] for k in IN_PLANE}
            for n, (name, node) in enumerate(frame.nodes.items())
            if node.held
        },
        member_forces={
            name: {
                end: dict(zip("NVM", (at[k] for k in IN_PLANE), strict=True))
                for end, at in zip(ENDS, ends, strict=True)
            }
            for name, ends in zip(frame.members, forces, strict=True)
        },
        mass=_mass(frame),
        warnings=tuple(arrays.warnings),
    )


def _mass(frame: Definition) -> float | None:
    mass = 0.0
    for member in frame.members.values():
        if member.material.density is None:
            return None
        mass += member.material.density * member.section.A * member.length
    return mass
