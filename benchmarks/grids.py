"""Plane moment frames like grid_5x10: built from a study's plain data, and what that case must give."""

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
