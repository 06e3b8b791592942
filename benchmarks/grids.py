"""Plane moment frames like grid_5x10: their studies at any size, their frames, and what a case must give."""

import json

import cases
import seamargin as sm


def build(study):
    """Through the public API, as a user's script would."""
    materials = {
        name: sm.Material(E=steel["E"], yield_stress=_normal(steel["yield_stress"]))
        for name, steel in study["materials"].items()
    }
    sections = {name: sm.Section(**section) for name, section in study["sections"].items()}
    frame = sm.Frame(interaction=sm.Interaction(**study["interaction"]))
    for name, place in study["nodes"].items():
        frame.add_node(name, *place, support=study["supports"].get(name))
    for name, member in study["members"].items():
        frame.add_member(name, *member["nodes"], sections[member["section"]], materials[member["material"]])
    for name, load in study["loads"].items():
        nodal = {at["node"]: {key: at[key] for key in at if key != "node"} for at in load["nodal"]}
        frame.add_load(name, _normal(load["magnitude"]), nodal=nodal)
    return frame


def _normal(given):
    return sm.Normal(given["mean"], cov=given["cov"])


def expected(case, key):
    """The range of a validation case."""
    return json.loads((cases.FOLDER / "plane-frames" / f"{case}.json").read_text())["expect"][key]


def study(bays, storeys):
    """grid_5x10 at any size. It has `storeys * (3 * bays + 1)` members, which grow stronger downwards."""
    sections, members, loads = {}, {}, {}
    nodes = {f"n{k}_{j}": [6.0 * j, 3.5 * k] for k in range(storeys + 1) for j in range(bays + 1)}

    def add_member(name, first, second, section):
        members[name] = {"nodes": [first, second], "section": section, "material": "steel"}

    def add_load(name, mean, cov, nodal):
        loads[name] = {"magnitude": {"distribution": "normal", "mean": mean, "cov": cov}, "nodal": nodal}

    for k in range(1, storeys + 1):
        up, column, beam = storeys - k, f"column{k}", f"beam{k}"
        sections[column] = {"A": (72 + 12 * up) / 1e4, "I": (11 + 3 * up) / 1e5, "Zp": (65 + 15 * up) / 1e5}
        sections[beam] = {"A": 70 / 1e4, "I": (14 + 2 * up) / 1e5, "Zp": (59 + 9 * up) / 1e5}
        for j in range(bays + 1):
            add_member(f"c{k}_{j}", f"n{k - 1}_{j}", f"n{k}_{j}", column)
        for j in range(bays):
            nodes[f"m{k}_{j}"] = [6.0 * j + 3, 3.5 * k]
            add_member(f"l{k}_{j}", f"n{k}_{j}", f"m{k}_{j}", beam)
            add_member(f"r{k}_{j}", f"m{k}_{j}", f"n{k}_{j + 1}", beam)
        add_load(f"floor{k}", 95.0, 0.2, [{"node": f"m{k}_{j}", "fy": -1.0} for j in range(bays)])
    # It follows the resistance to sway, which keeps beta near 4 at every size.
    wind = bays * (6 + 60 / storeys)
    add_load("wind", wind, 0.3, [{"node": f"n{k}_0", "fx": 1.0} for k in range(1, storeys + 1)])
    supports = {f"n0_{j}": "fixed" for j in range(bays + 1)}
    parts = {"sections": sections, "nodes": nodes, "supports": supports, "members": members, "loads": loads}
    return cases.study("grid_5x10") | {"title": f"Moment frame, {bays} bays by {storeys} storeys"} | parts
