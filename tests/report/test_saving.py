"""--report and --csv: refused early, written whole, and never at the cost of the answer or an input."""

import json
import os
import sys
from pathlib import Path

import pytest

import every_result
import seamargin as sm
from seamargin import cli
from seamargin.report import drawings, pictures
from study.samples import CANTILEVER, cantilever

DRAW = drawings.of


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(drawings, "of", lambda _: [])
    Path("s.toml").write_text(CANTILEVER)


@pytest.fixture
def command(monkeypatch, capsys):
    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["seamargin", *arguments])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return stop.value.code, *capsys.readouterr()

    return call


def test_both_outputs_leave_standard_output_to_the_answer(command):
    code, out, err = command("run", "s.toml", "--json", "--report", "r.html", "--csv", "new/tables")
    assert (code, err) == (0, "wrote new/tables\nwrote r.html\n")
    assert json.loads(out)["analysis"] == "frame-elastic"
    assert "[materials.steel]" in Path("r.html").read_text("utf-8")
    names = {"warnings", "run", "displacements", "reactions", "member-forces"}
    assert {path.name for path in Path("new/tables").iterdir()} == {f"{name}.csv" for name in names}


def test_an_example_is_shown_with_its_comments(command):
    assert command("example", "portal", "--report", "r.html")[0] == 0
    assert "# Units: kN and m." in Path("r.html").read_text("utf-8")
    assert (
        command("example", "portal", "--save", "--csv", "t")[0] == command("example", "--report", "x")[0] == 2
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--report", "s.toml"), "an input"),
        (("--report", "link.html"), "an input"),
        (("--report", "absent/r.html"), "there is no folder"),
        (("--report", "."), "it is a folder"),
        (("--report", "new/"), "it is a folder"),
        (("--report", ""), "expected the path"),
        (("--report", "x" * 5000), "too long"),
        (("--csv", "s.toml"), "not a folder"),
        (("--csv", "s.toml/tables"), "not a folder"),
        (("--csv", "out", "--report", "out"), "both name"),
    ],
)
def test_a_bad_place_is_refused_before_the_analysis(command, monkeypatch, options, cause):
    os.symlink("s.toml", "link.html")
    monkeypatch.setattr(sm, "run", lambda *_, **__: pytest.fail("the analysis ran"))
    code, out, err = command("run", "s.toml", *options)
    assert (code, out) == (2, "")
    assert cause in err
    assert sorted(os.listdir()) == ["link.html", "s.toml"]
    assert Path("s.toml").read_text() == CANTILEVER


def test_a_full_disk_loses_neither_the_answer_nor_the_old_report(command, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("r.html").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    code, out, err = command("run", "s.toml", "--report", "r.html")
    assert (code, err) == (2, "error: cannot write r.html: No space left on device\n")
    assert "Displacements" in out
    assert (sorted(os.listdir()), Path("r.html").read_text()) == (["r.html", "s.toml"], "old")


def test_a_table_that_was_read_is_not_written_over():
    Path("plate-checks.csv").write_text(every_result.PLATES)
    result = sm.check_plates("plate-checks.csv", target_beta=3)
    for save, place in ((result.save_tables, "."), (result.save_report, "plate-checks.csv")):
        with pytest.raises(sm.InputError, match="an input of the analysis"):
            save(place)
    assert sorted(os.listdir()) == ["plate-checks.csv", "s.toml"]
    assert Path("plate-checks.csv").read_text() == every_result.PLATES


def test_a_picture_that_fails_is_reported_in_its_place(monkeypatch):
    monkeypatch.setattr(drawings, "of", DRAW)
    broken = pictures.Picture("broken", "The frame", lambda ax: 1 / 0)
    monkeypatch.setattr(
        pictures, "of", lambda _: [broken, pictures.Picture("slow", "Slow", print, costly=True)]
    )
    sm.run(cantilever()).save_report("r.html")
    page = Path("r.html").read_text("utf-8")
    assert "Could not be drawn: The frame (ZeroDivisionError" in page
    assert "Reactions" in page
    assert "Slow" not in page
