import json
import re

import numpy as np
import pytest

import seamargin as sm
from study.samples import CANTILEVER, TIP_DEFLECTION, cantilever

TITLED = 'title = "Bjørn"\n' + CANTILEVER
AS_JSON = json.dumps(cantilever({"title": "Bjørn"}), indent=1, ensure_ascii=False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("name", "text"), [("s.toml", TITLED), ("s.JSON", AS_JSON), ("s", AS_JSON)], ids=["toml", "json", "bare"]
)
def test_marked_encodings_and_any_line_end_are_read(tmp_path, name, text, newline, encoding):
    (tmp_path / name).write_text(text, encoding, newline=newline)
    result = sm.run(tmp_path / name)
    assert result.title == "Bjørn"
    assert result.displacements["B"]["uy"] == pytest.approx(TIP_DEFLECTION)


UNREADABLE = {
    "empty.toml": (b"", "the file is empty"),
    "mark.toml": (b"\xef\xbb\xbf\r\n", "the file is empty"),
    "latin.toml": (("\n" + TITLED).encode("cp1252"), "line 2 is not UTF-8 text (byte 0xf8)"),
    "unmarked.toml": (CANTILEVER.encode("utf-16-le"), "NUL bytes"),
    "comma.toml": (b"\nE = 2,1\n", "(at line 2, column 6), near 'E = 2,1'"),
    "twice.toml": (b"[nodes]\nA = [0, 0]\nA = [1, 0]\n", "line 3"),
    "cut.json": (b'{"format": 1,', "not valid JSON"),
    "twice.json": (b'{"nodes": {"A": [0, 0], "A": [1, 0]}}', "nodes.A is given twice"),
    "list.json": (b"[1]", "must be a table of keys, not [1]"),
    "nan.json": (AS_JSON.replace("1000.0", "NaN").encode(), "materials.steel.E must be a finite number"),
    "digits.json": (b'{"seed": ' + b"9" * 5000 + b"}", "too many digits"),
    "deep.json": (b"[" * 200_000, "nested"),
    "deep.toml": (b"a = " + b"[" * 200_000, "nested"),
    "key.toml": (b"a." * 200_000 + b"a = 1", "nested"),
    "tables.toml": (b"a." * 100 + b"a = 1", "nested"),
}


@pytest.mark.parametrize("name", UNREADABLE)
def test_a_bad_file_is_named_with_its_cause(tmp_path, name):
    content, cause = UNREADABLE[name]
    (tmp_path / name).write_bytes(content)
    with pytest.raises(sm.InputError, match=f"{name}: .*{re.escape(cause)}"):
        sm.run(str(tmp_path / name))


def test_what_is_not_a_file_is_refused(tmp_path):
    for study, cause in (
        (tmp_path, "is a directory"),
        (tmp_path / "lost.toml", "lost.toml: no such file"),
        ("a\0b", "cannot be read"),
        ("", "a study is the path"),
        (3, "a study is the path"),
    ):
        with pytest.raises(sm.InputError, match=cause):
            sm.run(study)


def test_a_dict_may_hold_tuples_and_numpy_values():
    study = cantilever(
        {"nodes.A": (0, 0), "nodes.B": np.array([2, 0]), "materials.steel.E": np.float32(1000)}
    )
    assert sm.run(study).displacements["B"]["uy"] == pytest.approx(TIP_DEFLECTION)


def test_a_dict_that_holds_itself_is_refused():
    study = cantilever()
    study["nodes"]["C"] = study
    with pytest.raises(sm.InputError, match="nested"):
        sm.run(study)
