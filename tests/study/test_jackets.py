import io
import tomllib

import pytest

import seamargin as sm
from seamargin import examples
from seamargin.report.text import render


def jacket_study(**changes):
    study = tomllib.loads(examples.path("storm-jacket").read_text())
    del study["environment"]
    return study | {"analysis": "frame-elastic", "jacket": study["jacket"] | changes}


def test_the_table_builds_what_python_builds():
    leg, brace = (
        sm.Section.tube(diameter=0.7, thickness=0.012),
        sm.Section.tube(diameter=0.45, thickness=0.008),
    )
    study = jacket_study(
        bracing=["X", "K", "diagonal"], horizontals=True, brace_section=["leg", "brace", "brace"]
    )
    objects = {
        "leg_section": leg,
        "brace_section": [leg, brace, brace],
        "material": sm.Material(E=210e9, G=81e9, density=7850),
        "buckling": None,
    }
    frame = sm.build_jacket(**(study["jacket"] | objects))
    frame.add_load("weight", gravity=9.81)
    assert sm.run(study).displacements == frame.elastic().displacements


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"legs": 5}, "jacket.legs must be"),
        ({"leg_section": "legg"}, "jacket.leg_section.*did you mean 'leg'"),
        ({"buckling": {"imperfection_share": 2}}, "jacket.buckling.imperfection_share must"),
        ({"bays": 2.5}, "jacket.bays must be a whole number or a list"),
    ],
)
def test_bad_jackets(changes, message):
    with pytest.raises(sm.InputError, match=message):
        sm.run(jacket_study(**changes))


def assessment(**table):
    bar = {"section": "bar", "material": "steel", "kind": "truss"}
    return {
        "analysis": "frame-assessment",
        "nodes": {"A": [0, 0], "B": [1, 0], "C": [2, 0]},
        "supports": {"A": "pinned", "B": ["uy"], "C": ["uy"]},
        "sections": {"bar": {"A": 2}},
        "materials": {"steel": {"E": 2000, "yield_stress": 10}},
        "members": {name: bar | {"nodes": list(name[:2])} for name in ("AB1", "AB2", "BC")},
        "loads": {
            "pull": {
                "magnitude": {"distribution": "normal", "mean": 8, "std": 4},
                "nodal": [{"node": "C", "fx": 1}],
            }
        },
        "assessment": {"environmental": "pull"} | table,
    }


def test_an_assessment_and_its_report():
    result = sm.run(assessment(headings=[180], remove=["AB1", "BC"]))
    assert result.reserve_strength.ratio == pytest.approx(2.5)
    rows = [" ".join(line.split()) for line in render(result, io.StringIO()).splitlines()]
    for start in ("ratio 2.500", "BC 100.0%", "180 3.000 1.350e-03 2.500 checked", "BC - - - MECHANISM"):
        assert any(row.startswith(start) for row in rows), start


@pytest.mark.parametrize(
    "table", [{"remove": "X"}, {"environmental": "X"}, {"headings": [5]}, {"return_period": 0}]
)
def test_bad_assessments_name_their_key(table):
    with pytest.raises(sm.InputError, match=f"^assessment.{next(iter(table))}"):
        sm.run(assessment(**table))
