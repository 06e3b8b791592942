"""A small study to vary."""

import tomllib

CANTILEVER = """\
format = 1
analysis = "frame-elastic"

[materials.steel]
E = 1000.0
yield_stress = 100.0

[sections]
bar = { A = 10.0, I = 8.0, Zp = 1.0 }

[nodes]
A = [0.0, 0.0]
B = [2.0, 0.0]

[supports]
A = "fixed"

[members]
AB = { nodes = ["A", "B"], section = "bar", material = "steel" }

[loads.tip]
nodal = [{ node = "B", fy = -3.0 }]
"""
TIP_DEFLECTION = -3 * 2**3 / (3 * 1000 * 8)
ABSENT = object()


def cantilever(changes=None):
    """The study as a dict, with the value at each dotted key of `changes` replaced."""
    study = tomllib.loads(CANTILEVER)
    for key, value in (changes or {}).items():
        *tables, last = key.split(".")
        table = study
        for step in tables:
            table = table.setdefault(step, {})
        if value is ABSENT:
            del table[last]
        else:
            table[last] = value
    return study


def normal(mean, **spread):
    return {"distribution": "normal", "mean": mean, **spread}
