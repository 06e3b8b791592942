import math

import numpy as np
import pytest

import seamargin as sm
from seamargin.study.sea import ProcessTable, SeaTable

RAO = """\
#   Forward speed :   2.5  m/s
# Reference point of body 1: (   80.0    0.000   -1.0)
#   AMP/PHASE
#RAOTYPE    :  MOTION
#COMPONENT  :  4
#NBHEADING  2
#HEADING  90.00 180.00
#---w(r/s)---
  0.5  2.0E+00 3.0E+00  90.0  0.0
  1.5  4.0E+00 5.0E+00 180.0 270.0
#ENDFILE
"""


@pytest.fixture
def write(tmp_path):
    def write(text, name="table.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    "text",
    [
        "Hs_m\\Tp_s,7,9\n1.5,1,3\n2.5,0,4\n",
        "Site A\nHs (m) / Tp (s);7;9;Sum\n1,5;12,5;37,5;50\n2,5;;50;50\nSum;12,5;87,5;100\n",
        "Year,2020,,\nHs/Tp,7,9,Total\n1.5,1,3,4\n2.5,0,4,4\n",
        "hs,tp,count\nm,s,-\n2.5,9,4\n1.5,7,1\n1.5,9,3\nTotal,,8\n",
        "Tp/Hs,1.5,2.5\n9,0.375,0.5\n7,0.125,-\n",
        "Hs (m),Tp (s),Count\n2.5,9,4\n1.5,7,1\n1.5,9,3\n",
    ],
)
def test_scatter_layouts(write, text):
    scatter = sm.read_scatter(write(text))
    assert (scatter.period, list(scatter.hs), list(scatter.periods)) == ("tp", [1.5, 2.5], [7, 9])
    assert scatter.probability == pytest.approx(np.array([[1, 3], [0, 4]]) / 8)


@pytest.mark.parametrize(
    ("text", "period", "message"),
    [
        ("Hs/T,7,9\n1,1,1\n", None, "never guessed"),
        ("Hs/Tz,7,9\n1,1,1\n", "tp", "the header says 'tz'"),
        ("Hs/Tz,7,9\n1,1,-1\n", None, "line 2: .* negative probability"),
        ("Hs/Tz,7,9\n1,1\n", None, "line 2: a value is missing"),
        ("Hs/Tz,7,9\n1,1,1\n1,2,2\n", None, "line 3: .* twice"),
        ("Hs/Tz,<7,9\n1,1,1\n", None, "column 2 must be a number"),
        ("Hs (ft)/Tz,7,9\n1,1,1\n", None, "metres"),
        ("hs,tz,count\nft,s,-\n1,7,1\n", None, "metres"),
        ("Hs in ft/Tz,7,9\n1,1,1\n", None, "metres"),
        ("Hs (ft),Tz,count\n1,7,1\n", None, "metres"),
    ],
)
def test_bad_scatter(write, text, period, message):
    with pytest.raises(sm.InputError, match=message):
        sm.read_scatter(write(text), period=period)


def test_fractions_that_fall_short_warn(write):
    assert "sums to 0.8" in sm.read_scatter(write("Hs/Tz,7,9\n1,0.5,0.3\n")).warnings[0]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("omega (rad/s),heading (going-to),amplitude,phase lead (deg)\n1,180,2,90\n2,180,3,180\n", {}),
        (
            f"f,heading,amp,phase lag\n[Hz],[coming from],[N/m],[rad]\n{0.5 / math.pi},0,2,{-math.pi / 2}\n"
            f"{1 / math.pi},0,3,{math.pi}\n",
            {},
        ),
        (f"f;amp;phase lead\nHz;kN/m;deg\n{0.5 / math.pi};2;90\n{1 / math.pi};3;180\n", {}),
        (f"period,real,imaginary\n{2 * math.pi},0,-2\n{math.pi},-3,0\n", {"phase_convention": "lag"}),
    ],
)
def test_transfer_layouts(write, text, options):
    assert sm.read_transfer_function(write(text), **options)([1, 2], 180) == pytest.approx([2j, -3])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("frequency,amplitude\n1,1\n2,1\n", {}, "frequency_unit is missing"),
        ("frequency (Hz),amplitude\n1,1\n2,1\n", {"frequency_unit": "rad/s"}, "the file says 'Hz'"),
        ("period,amplitude,phase\n1,1,5\n2,1,5\n", {}, "phase_unit is missing"),
        ("period,amplitude,phase (deg)\n1,1,5\n2,1,5\n", {}, "phase_convention is missing"),
        ("period,heading,amplitude\n1,0,1\n2,0,1\n", {}, "heading_convention is missing"),
        ("period,heading,amplitude\n1,0,1\n2,0,1\n1,90,1\n", {}, "no row for period 2 at heading 90"),
        ("frequency (Hz encounter),amplitude\n1,1\n2,1\n", {}, "not by that of encounter"),
        ("f,amplitude\nHz,m/m\n1,1\n2,1\n", {"frequency_unit": "rad/s"}, "the file says 'Hz'"),
        ("f (Hz),amplitude\nrad/s,m\n1,1\n2,1\n", {}, "both Hz and rad/s"),
        ("period,amplitude\nHz,m\n1,1\n2,1\n", {}, "in seconds"),
        ("period,heading,amplitude\ns,rad,m\n1,0,1\n2,0,1\n", {}, "in degrees"),
        ("a,b\n1,2\n", {}, "the header needs"),
    ],
)
def test_bad_transfer(write, text, options, message):
    with pytest.raises(sm.InputError, match=message):
        sm.read_transfer_function(write(text), **options)


def test_hydrostar_roll_is_mirrored(write):
    roll = sm.read_transfer_function(write(RAO, "roll.rao"))
    assert roll([0.5, 1.5], [90, 180, 270]) == pytest.approx(np.array([[2j, 3, -2j], [-4, -5j, 4]]))
    assert (roll.speed, roll.warnings) == (2.5, ())
    with pytest.raises(sm.InputError, match="line 10 has 4 numbers"):
        sm.read_transfer_function(write(RAO.replace(" 270.0", ""), "roll.rao"))


def test_study_tables(write):
    folder = write(RAO, "roll.rao").parent
    table = {"scatter": "north-atlantic-rev2", "headings": {"180": 0.5, "22": {"5": 0.5}}}
    with pytest.raises(ValueError, match="in quotes"):
        SeaTable.model_validate(table)
    sea = SeaTable.model_validate({**table, "headings": {"180": 0.5, "22.5": 0.5}}).build(folder)
    assert (sea.scatter.period, sea.headings) == ("t0m1", {180: 0.5, 22.5: 0.5})
    assert sea.scatter.probability[1, 2] == pytest.approx(0.1275082, rel=1e-5)
    assert ProcessTable(transfer="roll.rao", scale=2.0).build(folder)(0.5) == pytest.approx(6)
    hull = {"length": 200, "breadth": 30, "draught": 10}
    shear = ProcessTable.model_validate({"hull": hull, "response": "shear_force", "x": 50}).build(folder)
    assert shear(0.5) == sm.BoxHull(**hull).shear_force(x=50)(0.5)
