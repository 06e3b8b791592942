"""The compiled ISUM analysis against the reference."""

import pytest

import seamargin as sm
from measure import ratio
from seamargin.reference import isum

STEPS = 10


def test_isum_against_reference(benchmark):
    plate = sm.Plate(length=2400, width=800, thickness=12, E=205800, yield_stress=315, deflection=2.4)
    mesh = sm.PlateMesh.grid(plate, columns=20, rows=20, stiffener_area_x=3000)
    mesh.set_stress(sx=1, sy=0.1)
    ours, theirs = benchmark(mesh.analyse, steps=STEPS), []
    speed = ratio(
        benchmark,
        "ISUM, 20 by 20 units",
        lambda: mesh.analyse(steps=STEPS),
        lambda: theirs.append(isum.analyse(mesh, steps=STEPS)),
        rounds=1,
    )
    assert ours.ultimate.load == pytest.approx(theirs[0].ultimate.load, rel=1e-6)
    assert speed >= 30
