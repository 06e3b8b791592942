"""The studies of a frame. All take the same keys, so that changing `analysis` is enough to switch."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from pydantic import Field

from seamargin._results import Result
from seamargin.errors import InputError
from seamargin.frames import Frame, Search
from seamargin.frames.parts import held_freedoms
from seamargin.study.frames.loads import LoadTable, pattern
from seamargin.study.frames.members import MaterialTable, MemberTable
from seamargin.study.frames.options import InteractionTable, SearchTable
from seamargin.study.frames.sections import SectionTable
from seamargin.study.quantities import CorrelationTable, Variable, defined, quantity, variable
from seamargin.study.tables import Names, Study
from seamargin.study.tree import Key, dotted, located, shown


class FrameStudy(Study):
    nodes: dict[str, list[float]]
    supports: dict[str, Names] = Field(default={})
    sections: dict[str, SectionTable]
    materials: dict[str, MaterialTable]
    members: dict[str, MemberTable]
    loads: dict[str, LoadTable] = Field(default={})
    variables: dict[str, Variable] = Field(default={})
    correlations: list[CorrelationTable] = Field(default=[])
    interaction: InteractionTable = InteractionTable()
    shear_deformation: bool = False
    search: SearchTable = SearchTable()

    def analyse(self, folder: Path) -> Result:
        return self._answer(self.frame(folder), self.search.build(self.members))

    def frame(self, folder: Path) -> Frame:
        frame = Frame(interaction=self.interaction.build(), shear_deformation=self.shear_deformation)
        self._add_nodes(frame)
        self._add_members(frame)
        self._add_loads(frame)
        self._add_variables(frame)
        return frame

    def _answer(self, frame: Frame, search: Search) -> Result:
        raise NotImplementedError

    def _add_nodes(self, frame: Frame) -> None:
        for name, support in self.supports.items():
            defined(name, self.nodes, "node", ("supports", name))
            held_freedoms(support, dotted(("supports", name)))
        for name, position in self.nodes.items():
            key = ("nodes", name)
            if len(position) != 2:
                limit = "; only plane frames can be analysed" if len(position) == 3 else ""
                raise InputError(f"{dotted(key)} must be [x, y], not {shown(position)}{limit}")
            with located(key, f"node {name!r}"):
                frame.add_node(name, *position, support=self.supports.get(name))

    def _add_members(self, frame: Frame) -> None:
        sections = {}
        for name, section in self.sections.items():
            with located(("sections", name)):
                sections[name] = section.build()
        materials = {
            name: material.build(("materials", name), self.variables)
            for name, material in self.materials.items()
        }
        for name, member in self.members.items():
            key = ("members", name)
            node_i, node_j = (defined(node, self.nodes, "node", (*key, "nodes")) for node in member.nodes)
            made_of = (
                sections[defined(member.section, sections, "section", (*key, "section"))],
                materials[defined(member.material, materials, "material", (*key, "material"))],
            )
            options = member.options(key, self.variables)
            with located(key, f"member {name!r}"):
                frame.add_member(name, node_i, node_j, *made_of, **options)

    def _add_loads(self, frame: Frame) -> None:
        for name, load in self.loads.items():
            key = ("loads", name)
            magnitude = quantity(load.magnitude, (*key, "magnitude"), self.variables)
            nodal = list(pattern(load.nodal, (*key, "nodal"), "node", self.nodes))
            distributed = list(pattern(load.distributed, (*key, "distributed"), "member", self.members))
            with located(key, f"load {name!r}"):
                frame.add_load(name, magnitude, nodal=nodal, distributed=distributed)

    def _add_variables(self, frame: Frame) -> None:
        for name, given in self.variables.items():
            key: Key = ("variables", name)
            value = variable(given, key)
            with located(key, f"variable {name!r}"):
                frame.add_variable(name, value)
        names: Mapping[str, object] = self.variables | self.loads
        for index, correlation in enumerate(self.correlations):
            key = ("correlations", index)
            first, second = (
                defined(name, names, "variable or load", (*key, "between")) for name in correlation.between
            )
            with located((*key, "rho")):
                frame.correlate(first, second, correlation.rho)


class ElasticStudy(FrameStudy):
    """Displacements, reactions and member forces under the mean loads."""

    analysis: Literal["frame-elastic"]

    def _answer(self, frame: Frame, search: Search) -> Result:
        return frame.elastic()


class CollapseStudy(FrameStudy):
    """The factor on the mean loads at which the frame of mean strength collapses."""

    analysis: Literal["frame-collapse"]

    def _answer(self, frame: Frame, search: Search) -> Result:
        return frame.collapse()


class ReliabilityStudy(FrameStudy):
    """The dominant collapse modes and the probability of collapse."""

    analysis: Literal["frame-reliability"]

    def _answer(self, frame: Frame, search: Search) -> Result:
        return frame.reliability(search=search, seed=self.seed)
