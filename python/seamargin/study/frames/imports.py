"""[import]: a frame from other files."""

from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import Field

from seamargin.errors import InputError
from seamargin.formats.groups import BucklingRule, MemberGroup
from seamargin.formats.subdyn import read_subdyn
from seamargin.frames import Fracture, Frame, Material, PunchingShear, Section
from seamargin.study.frames.members import (
    FractureTable,
    PunchingShearTable,
    StrengthCorrelationTable,
    ThreeNumbers,
)
from seamargin.study.quantities import Quantity, quantity
from seamargin.study.tables import Number, Table, by_type
from seamargin.study.tree import Key, located

_Selector: TypeAlias = Annotated[
    int | str, by_type("an id, a name, a range or a pattern", {int: int, str: str})
]
_Selectors: TypeAlias = Annotated[
    int | str | list[_Selector],
    by_type("a list of ids, names, ranges or patterns", {int: int, str: str, list: list[_Selector]}),
]
_Run: TypeAlias = Literal["unbraced", "brace"]
_Length: TypeAlias = Annotated[
    Number | _Run, by_type("a number, 'unbraced' or 'brace'", {float: Number, str: _Run})
]
_CRITERIA = {"buckling": BucklingRule, "punching_shear": PunchingShear, "fracture": Fracture}


class BucklingRuleTable(Table):
    imperfection: float | None = None
    imperfection_share: float | None = None
    effective_length_factor: float = BucklingRule.effective_length_factor
    residual: float = BucklingRule.residual
    length: _Length = BucklingRule.length


class GroupTable(Table):
    members: _Selectors | None = None
    property_sets: _Selectors | None = None
    yield_stress: Quantity | None = None
    behaviour: Literal["ductile", "brittle", "elastic"] | None = None
    buckling: BucklingRuleTable | None = None
    punching_shear: PunchingShearTable | None = None
    fracture: FractureTable | None = None

    def build(self, key: Key, variables: Collection[str]) -> MemberGroup:
        options = self.arguments()
        if self.yield_stress is not None:
            options["yield_stress"] = quantity(self.yield_stress, (*key, "yield_stress"), variables)
        for name, criterion in _CRITERIA.items():
            if options[name] is not None:
                with located((*key, name)):
                    options[name] = criterion(**options[name].arguments())
        with located(key):
            return MemberGroup(**options)


class InterfaceTable(Table):
    node: str
    at: ThreeNumbers


_Interfaces: TypeAlias = Annotated[
    InterfaceTable | list[InterfaceTable],
    by_type("a table, or a list of them", {dict: InterfaceTable, list: list[InterfaceTable]}),
]


class ImportTable(Table):
    subdyn: str
    yield_stress: Quantity | None = None
    correlation: StrengthCorrelationTable = StrengthCorrelationTable()
    interface: _Interfaces = Field(default=[])
    groups: list[GroupTable] = Field(default=[])

    def build(
        self,
        folder: Path,
        variables: Collection[str],
        sections: dict[str, Section],
        materials: dict[str, Material],
        **options: Any,
    ) -> Frame:
        """`options` are those of Frame."""
        options["groups"] = [
            group.build(("import", "groups", index), variables) for index, group in enumerate(self.groups)
        ]
        if self.yield_stress is not None:
            options["yield_stress"] = quantity(self.yield_stress, ("import", "yield_stress"), variables)
        pieces = self.interface if isinstance(self.interface, list) else [self.interface]
        interface = {piece.node: piece.at for piece in pieces}
        if len(interface) < len(pieces):
            raise InputError("import.interface names a node twice")
        with located(("import",)):
            return read_subdyn(
                folder / self.subdyn, interface=interface, **self.correlation.arguments(), **options
            )
