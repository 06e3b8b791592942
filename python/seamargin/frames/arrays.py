"""A frame as the flat arrays that cross into the compiled core. See cpp/frame/model.hpp."""

import numpy as np

from seamargin.errors import InputError
from seamargin.frames.definition import Definition
from seamargin.frames.parts import FREEDOMS, IN_PLANE, Member
from seamargin.frames.variables import FrameVariables

_STEEL_MODULUS_RATIO = 2.6  # E / G
_WIDEST_CONTRAST = 1e8


class FrameArrays:
    def __init__(self, frame: Definition, variables: FrameVariables) -> None:
        _require_whole(frame)
        node_index = {name: k for k, name in enumerate(frame.nodes)}
        member_index = {name: k for k, name in enumerate(frame.members)}
        members = frame.members.values()
        self.warnings: list[str] = []

        self.coordinates = np.array([(*node.position, 0.0) for node in frame.nodes.values()])
        self.held = np.array([[name in node.held for name in FREEDOMS] for node in frame.nodes.values()])
        self.held[:, 2:5] = True
        self.node_i = np.array([node_index[member.nodes[0]] for member in members], dtype=np.int32)
        self.node_j = np.array([node_index[member.nodes[1]] for member in members], dtype=np.int32)
        self.local_z = np.tile([0.0, 0.0, 1.0], (len(members), 1))
        self.compliances = np.array(
            [_compliances(*item, frame.shear_deformation) for item in frame.members.items()]
        )
        self.rigid_ends = np.array([member.rigid_ends for member in members])
        self.carried = np.zeros((len(members), 6), dtype=bool)
        self.carried[:, :3] = [(True, m.carries_moment_at("i"), m.carries_moment_at("j")) for m in members]

        self.load_variables = np.array([term.variable for term in variables.loads.values()], dtype=np.int32)
        nodal = np.zeros((len(frame.nodes), 6, len(frame.loads)))
        spans = []
        for pattern, (name, load) in enumerate(frame.loads.items()):
            scale = variables.loads[name].scale
            for point in load.nodal:
                nodal[node_index[point.node], :, pattern] += point.forces
            nodal[:, :, pattern] *= scale
            for span in load.distributed:
                intensity = [scale * value for value in span.at_start + span.at_end]
                spans.append((member_index[span.member], pattern, *span.extent, *intensity))
        self.nodal_loads = nodal.reshape(6 * len(frame.nodes), len(frame.loads))
        table = np.array(spans).reshape(-1, 10)
        self.span_member, self.span_pattern = table[:, :2].T.astype(np.int32)
        self.span_extent, self.span_intensity = table[:, 2:4], table[:, 4:]

        if frame.shear_deformation and any(m.kind == "beam" and m.material.G is None for m in members):
            self.warnings.append(
                f"A material has no G, so its shear deformation uses E/{_STEEL_MODULUS_RATIO}."
            )
        axial = self.compliances[:, 0] * [member.flexible_length for member in members]
        if axial.max() > _WIDEST_CONTRAST * axial.min():
            stiffest, softest = (list(frame.members)[k] for k in (axial.argmin(), axial.argmax()))
            self.warnings.append(
                f"Member {stiffest!r} is {axial.max() / axial.min():.0e} times as stiff as {softest!r}, so "
                "round-off may pass over the softer one and understate the strength."
            )


def _compliances(name: str, member: Member, shear_deformation: bool) -> tuple[float, ...]:
    section, material = member.section, member.material
    bending = shear = 0.0
    if member.kind == "beam" and section.I is not None:
        bending = 1 / (material.E * section.I)
        if shear_deformation:
            if section.shear_area is None:
                raise InputError(f"member {name!r}: its section needs shear_area for shear deformation")
            shear = 1 / ((material.G or material.E / _STEEL_MODULUS_RATIO) * section.shear_area)
    return 1 / (material.E * section.A), bending, 0.0, 0.0, shear, 0.0


def _require_whole(frame: Definition) -> None:
    if not frame.members:
        raise InputError("the frame has no members")
    joined = {node for member in frame.members.values() for node in member.nodes}
    for name in frame.nodes:
        if name not in joined:
            raise InputError(f"node {name!r} belongs to no member: connect it or remove it")
    if not any(FREEDOMS[k] in node.held for node in frame.nodes.values() for k in IN_PLANE):
        first = next(iter(frame.nodes))
        raise InputError(
            f"the frame has no supports, so it is a mechanism: support a node, such as {first!r}"
        )
