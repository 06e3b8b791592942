"""The elastic response of a frame to its mean loads."""

import numpy as np
from numpy.typing import NDArray

from seamargin.frames.arrays import FrameArrays
from seamargin.frames.assembly import assemble
from seamargin.frames.criteria import ENDS
from seamargin.frames.definition import Definition
from seamargin.frames.parts import FORCES, FREEDOMS, IN_PLANE
from seamargin.frames.results import FrameElasticResult
from seamargin.frames.variables import FrameVariables
from seamargin.frames.weight import mass


def analyse(frame: Definition) -> FrameElasticResult:
    variables = FrameVariables(frame)
    arrays = FrameArrays(frame, variables)
    return result(frame, arrays, *assemble(frame, arrays, None).elastic(variables.mean))


def result(
    frame: Definition,
    arrays: FrameArrays,
    displacements: NDArray[np.float64],
    reactions: NDArray[np.float64],
    resultants: NDArray[np.float64],
) -> FrameElasticResult:
    """From six values for each node and for each member end."""
    moved = (displacements.reshape(-1, 6) + 0.0).tolist()
    supports = np.where(arrays.held, reactions.reshape(-1, 6), 0.0)
    stretches = np.einsum("sk,sk->s", arrays.spring_rows, displacements.reshape(-1, 6)[arrays.spring_node])
    np.subtract.at(supports, arrays.spring_node, arrays.spring_rows * stretches[:, None])
    pushed = (supports + 0.0).tolist()
    forces = (resultants.reshape(-1, 2, 6) + 0.0).tolist()
    kept, names = (range(6), ("N", "Vy", "Vz", "T", "My", "Mz")) if frame.is_space else (IN_PLANE, "NVM")
    return FrameElasticResult(
        displacements={name: {FREEDOMS[k]: moved[n][k] for k in kept} for n, name in enumerate(frame.nodes)},
        reactions={
            name: {FORCES[k]: pushed[n][k] for k in kept}
            for n, (name, node) in enumerate(frame.nodes.items())
            if node.held or node.springs
        },
        member_forces={
            name: {
                end: dict(zip(names, (at[k] for k in kept), strict=True))
                for end, at in zip(ENDS, ends, strict=True)
            }
            for name, ends in zip(frame.members, forces, strict=True)
        },
        mass=mass(frame),
        warnings=tuple(arrays.warnings),
        _frame=frame.snapshot(),
    )
