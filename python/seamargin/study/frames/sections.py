"""[sections]: by their properties, or by a shape and its sizes."""

from typing import Annotated, Literal, TypeAlias

from seamargin.frames import Section
from seamargin.study.tables import Table, by_key


class PropertiesTable(Table):
    A: float
    I: float | None = Section.I
    Zp: float | None = Section.Zp
    Ze: float | None = Section.Ze
    shear_area: float | None = Section.shear_area
    wall_thickness: float | None = Section.wall_thickness
    diameter: float | None = Section.diameter
    Iy: float | None = Section.Iy
    Zpy: float | None = Section.Zpy
    Zey: float | None = Section.Zey
    shear_area_z: float | None = Section.shear_area_z
    J: float | None = Section.J
    Zt: float | None = Section.Zt

    def build(self) -> Section:
        return Section(**self.arguments())


class TubeTable(Table):
    shape: Literal["tube"]
    diameter: float
    thickness: float

    def build(self) -> Section:
        return Section.tube(**self.arguments("shape"))


class _FlangedTable(Table):
    depth: float
    width: float
    web_thickness: float
    flange_thickness: float


class IBeamTable(_FlangedTable):
    shape: Literal["i"]
    bottom_width: float | None = None
    bottom_thickness: float | None = None

    def build(self) -> Section:
        return Section.i_beam(**self.arguments("shape"))


class TeeTable(_FlangedTable):
    shape: Literal["tee"]

    def build(self) -> Section:
        return Section.tee(**self.arguments("shape"))


class BoxTable(Table):
    shape: Literal["box"]
    depth: float
    width: float
    thickness: float

    def build(self) -> Section:
        return Section.box(**self.arguments("shape"))


SectionTable: TypeAlias = Annotated[
    PropertiesTable | TubeTable | IBeamTable | TeeTable | BoxTable,
    by_key("shape", {"tube": TubeTable, "i": IBeamTable, "tee": TeeTable, "box": BoxTable}, PropertiesTable),
]
