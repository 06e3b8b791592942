"""[ring], and the ship examples that use it."""

import re
import tomllib
from pathlib import Path

import pytest

import seamargin as sm
from limit_analysis import LimitAnalysis
from seamargin import examples
from seamargin.study.frames.studies import ReliabilityStudy

SHIPS = [
    f"{ship}-{load}" for ship in ("tanker-60k", "tanker-240k", "ore-carrier") for load in ("full", "ballast")
]


def study(name="tanker-60k-full", **ring):
    given = tomllib.loads(examples.path(name).read_text("utf-8"))
    given["ring"] |= ring
    return given


@pytest.mark.parametrize("name", SHIPS)
def test_a_ships_most_likely_mode_is_a_collapse_by_linear_programming(name):
    given = study(name)
    assert "probabilities are not reproduced" in given["title"]
    frame = ReliabilityStudy.model_validate(given).frame(Path())
    result = frame.reliability()
    assert result.check.cov <= 0.05
    assert result.check.pf == pytest.approx(result.system.pf, rel=0.2, abs=0)
    program, point = LimitAnalysis(frame), result.modes[0].design_point
    assert frame.collapse().load_factor == pytest.approx(program.load_factor(), rel=1e-6)
    assert program.load_factor(point) == pytest.approx(1, abs=2e-3)
    assert min(point.values()) > 0  # the normal factors have not turned a pressure into suction


def test_shear_and_axial_force_each_weaken_a_ring():
    factors = [
        sm.run(study() | {"analysis": "frame-collapse", "interaction": {"axial": a, "shear": b}}).to_dict()
        for a, b in ((1, 0.5), (1, 0), (0, 0))
    ]
    assert factors[0]["load_factor"] < factors[1]["load_factor"] < factors[2]["load_factor"]


def test_a_study_adds_its_own_loads_and_variables_to_the_ring():
    given = study(sea_factor="wave", tanks={}, reaction="supports") | {
        "analysis": "frame-elastic",
        "variables": {"wave": 1.2},
        "loads": {"crane": {"magnitude": 500, "nodal": [{"node": "centreline_deck", "fy": -1}]}},
    }
    lift = sum(node["fy"] for node in sm.run(given).to_dict()["reactions"].values())
    assert lift == pytest.approx(500 - 1.2 * 10.05 * 36 * 12.5 * 4.5)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"draught": 30}, "ring.draught must be between 0 and 18"),
        ({"material": "steal"}, "ring.material: unknown material 'steal'"),
        ({"sections": {"side": "web"}}, "ring.sections.side: unknown section 'web'"),
        ({"sea_factor": "wave"}, "ring.sea_factor: unknown variable 'wave'"),
        ({"tanks": {"wing": {"unit_weight": 9, "filling": 98}}}, "ring.tanks.wing.filling must be between"),
        ({"tanks": {"wings": {"unit_weight": 9}}}, "unknown tank 'wings'"),
        ({"cross_tie_buckling": {"imperfection": -1}}, "ring.cross_tie_buckling"),
    ],
)
def test_errors_name_the_key(changes, message):
    with pytest.raises(sm.InputError, match=re.escape(message)):
        sm.run(study(**changes))
