import io
import json

import pytest

import seamargin as sm
from seamargin import examples
from seamargin.report.text import render

TABLE = """name,length,width,thickness,E,yield_stress,still_water_sx,wave_sx,dynamic_sx,wave_tau,target_beta
keel,48,24,0.25,29000,34,12,4.8,1.8,0,
side,48,24,0.5,29000,34,0,-,0,6,4
"""


def run_table(folder, text, encoding="utf-8"):
    (folder / "plates.csv").write_text(text, encoding)
    (folder / "ship.toml").write_text('analysis = "plate-check"\ntarget_beta = 3.0\nplates = "plates.csv"')
    return sm.run(folder / "ship.toml")


@pytest.mark.parametrize(
    ("text", "encoding"), [(TABLE, "utf-8"), (TABLE.replace(",", ";").replace(".", ","), "utf-16")]
)
def test_a_table(tmp_path, text, encoding):
    result = run_table(tmp_path, text, encoding)
    data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert (data["passes"], data["failing"]) == (False, ["keel"])
    assert data["plates"]["keel"]["required_thickness"] == pytest.approx(0.3515, abs=1e-4)
    assert data["plates"]["side"]["utilisation"] == pytest.approx(1.7 * 6 / (0.68 * 34 / 3**0.5))
    assert "1 of 2 fail" in (page := render(result, io.StringIO()))
    assert "0.3516" in page


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("side", "keel", "line 3: plate 'keel' is already on line 2"),
        ("0.5", "-0.5", "line 3: thickness must be positive"),
        (",6,4", ",0,4", "line 3: there is no load"),
        ("4.8", "", "line 2: wave_sx is empty; write 0"),
        (",6,4", ",6,5", "line 3: target_beta must be between"),
        ("4.8", "n/a", "line 2: wave_sx must be a number"),
        ("wave_tau", "wave_tua", "did you mean 'wave_tau'"),
        ("wave_tau", "tau", "column 'tau' looks like a load"),
        ("wave_tau", "Wave shear", "column 'Wave shear' looks like a load"),
    ],
)
def test_a_wrong_table(tmp_path, old, new, words):
    with pytest.raises(sm.InputError, match=rf"plates\.csv: .*{words}"):
        run_table(tmp_path, TABLE.replace(old, new))


def test_a_study_looks_up_k_D_and_the_permanent_set():
    study = examples.study("plate-check-metric") | {"k_D": {"length": 182.88, "bending": "hogging"}}
    result = sm.run(study)
    assert result.k_D == pytest.approx(0.533, abs=1e-3)
    assert result.strength == sm.run(study | {"permanent_set": 0.006}).strength


def test_a_study_takes_its_own_statistics():
    study = examples.study("plate-check")
    wider = {"still_water": {"distribution": "normal", "mean": 1.0, "cov": 0.4}}
    assert sm.run(study | {"statistics": wider}).beta < sm.run(study).beta - 0.5


@pytest.mark.parametrize("key", ["plate", "load", "target_beta", "units"])
def test_a_missing_key_is_named(key):
    study = examples.study("plate-check-metric")
    del study[key]
    with pytest.raises(sm.InputError, match=rf"{key} is missing|needs {key}"):
        sm.run(study)


def test_a_row_of_totals_is_not_a_plate(tmp_path):
    result = run_table(tmp_path, TABLE + "Total,96,48,0.75,58000,68,12,4.8,1.8,6,4\n")
    assert list(result.plates) == ["keel", "side"]
    assert "totals are not read: line 4" in result.warnings[0]
