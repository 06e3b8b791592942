"""The tables of a plate's ultimate strength."""

from collections.abc import Iterator
from dataclasses import astuple

from seamargin.plates.strength import PlateStrengthResult
from seamargin.report.text import Block


def strength(result: PlateStrengthResult) -> Iterator[Block]:
    summary = [
        ("load factor", f"{result.load_factor:.5g}"),
        ("method", result.method),
        ("slenderness", f"{result.slenderness:.3g}"),
        ("half-waves", f"{result.half_waves} along the length, {result.half_waves_across} across"),
        ("pressure", f"{result.pressure:g}"),
    ]
    yield Block("Collapse", "lp", summary)
    stresses = {"ultimate": result.ultimate, "elastic buckling": result.buckling}
    rows = [(name, *(f"{s:.5g}" for s in astuple(found))) for name, found in stresses.items() if found]
    yield Block("Mean stresses, compression positive", "lrrr", rows, ("", "sx", "sy", "tau"))
    if result.curve is not None:
        # The shear strain of a plate without shear is exactly zero, but may have a sign.
        points = [
            (f"{load:.5g}", *(f"{strain + 0.0:.3e}" for strain in strains), f"{deflection:.4g}")
            for load, *strains, deflection in zip(*astuple(result.curve), strict=True)
        ]
        columns = ("load factor", "strain x", "strain y", "shear strain", "added deflection")
        yield Block("Load-shortening curve", "rrrrr", points, columns)
