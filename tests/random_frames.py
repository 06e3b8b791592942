"""Seeded plane frames for property tests, in kN and m unless scaled."""

import math
from itertools import product

import numpy as np

import seamargin as sm

INTERACTIONS = (
    sm.Interaction(axial=0),
    sm.Interaction(),
    sm.Interaction(shear=0.5),
    sm.Interaction(axial=0, shear=1),
)


def random_frame(
    seed,
    *,
    bays=None,
    storeys=None,
    interaction=None,
    span_loads=True,
    brittle=False,
    random=False,
    regular=False,
    contrast=1.0,
    force=1.0,
    length=1.0,
    angle=0.0,
    shuffle=None,
):
    """A stable grid of columns and beams, with some braces, pins, rigid ends and span loads.

    `brittle` gives some members a brittle criterion, and `random` makes strengths and loads normal.
    `regular` makes it square and symmetric, with equal members, so that hinges tie. Moduli differ by up to
    `contrast`. The rest describe one and the same frame in another way: `force` and `length` multiply those
    units, `angle` turns it (in radians), and `shuffle` seeds the order of its nodes and members.
    """
    rng = np.random.default_rng(seed)
    drawn = rng.integers(1, 4), rng.integers(1, 4), INTERACTIONS[rng.integers(len(INTERACTIONS))]
    bays, storeys = bays or drawn[0], storeys or drawn[1]
    frame = sm.Frame(interaction=interaction or drawn[2], shear_deformation=bool(rng.random() < 0.3))
    stress = force / length**2

    def size(low, high):
        return (low + high) / 2 if regular else rng.uniform(low, high)

    def quantity(mean, cov):
        return sm.Normal(mean, cov=cov) if random else mean

    def turned(x, y, unit):
        cos, sin = math.cos(angle), math.sin(angle)
        return unit * (cos * x - sin * y), unit * (sin * x + cos * y)

    def member(i, j, diameter, **options):
        modulus = 210e6 * stress * contrast ** rng.uniform(-0.5, 0.5)
        material = sm.Material(E=modulus, G=modulus / 2.6, within_member=float(rng.choice([1, 0.5])))
        strength = quantity(size(230e3, 350e3) * stress, 0.08)
        if rng.random() < 0.15:
            strength = (strength, quantity(size(230e3, 350e3) * stress, 0.08))
        if rng.random() < 0.2 and not regular:
            options["rigid_ends"] = tuple(length * rng.uniform(0, 0.4, 2) * (options.get("kind") != "truss"))
        if brittle and rng.random() < 0.4:
            options |= _brittle_criterion(rng, size, length)
        section = sm.Section.tube(diameter=diameter * length, thickness=diameter * length / 20)
        members[f"{i}-{j}"] = (i, j, section, material), {"yield_stress": strength, **options}
        return f"{i}-{j}"

    nodes, members, beams = {}, {}, []
    skew = 0 if regular or rng.random() < 0.5 else 0.6
    for column, level in product(range(bays + 1), range(storeys + 1)):
        x, y = np.array([6.0 * column, 4.0 * level]) + skew * rng.uniform(-1, 1, 2)
        support = None if level else "fixed" if regular or rng.random() < 0.7 else "pinned"
        nodes[f"n{column}.{level}"] = turned(x, y, length), support
        if level:
            member(f"n{column}.{level - 1}", f"n{column}.{level}", size(0.3, 0.5))
    braced = rng.choice([0, 0.5])
    for bay, level in product(range(bays), range(1, storeys + 1)):
        left, right = f"n{bay}.{level}", f"n{bay + 1}.{level}"
        # The first bay keeps its moments, so that pinned feet never leave a mechanism.
        releases = [end for end in "ij" if bay and not regular and rng.random() < 0.2]
        ends = (left, right) if regular or rng.random() < 0.7 else (right, left)
        beams.append(member(*ends, size(0.3, 0.5), releases=releases))
        if rng.random() < braced:
            kind = "truss" if rng.random() < 0.6 else "beam"
            member(f"n{bay}.{level - 1}", right, size(0.08, 0.2), kind=kind)
            if regular or rng.random() < 0.5:
                member(f"n{bay + 1}.{level - 1}", left, size(0.08, 0.2), kind=kind)

    order = np.random.default_rng(shuffle).permutation if shuffle is not None else list
    for name in map(str, order(list(nodes))):
        frame.add_node(name, *nodes[name][0], support=nodes[name][1])
    for name in map(str, order(list(members))):
        frame.add_member(name, *members[name][0], **members[name][1])

    def push(x, y, moment=0.0):
        return dict(zip(("fx", "fy"), turned(x, y, 1), strict=True), mz=moment * length)

    def spread(x, y):
        at_i, at_j = (turned(x * share, y * share, 1 / length) for share in (size(0, 2), size(0, 2)))
        return {"qx": (at_i[0], at_j[0]), "qy": (at_i[1], at_j[1])}

    levels = range(1, storeys + 1)
    sway = {f"n0.{level}": push(size(0.5, 1.5), 0, size(-1, 1)) for level in levels}
    weight = {f"n{c}.{level}": push(0, -size(0, 2)) for c, level in product(range(bays + 1), levels)}
    if not regular or rng.random() < 0.7:
        frame.add_load("sway", quantity(150 * force * (bays + 1) / storeys, 0.3), nodal=sway)
    frame.add_load("weight", quantity(200 * force, 0.1), nodal=weight)
    if span_loads and rng.random() < 0.6:
        loaded = beams if regular else [name for name in members if rng.random() < 0.3] or beams
        deck = {name: spread(size(-0.3, 0.3), -1) for name in loaded}
        frame.add_load("deck", quantity(rng.choice([10, 100]) * force, 0.2), distributed=deck)
    return frame


def _brittle_criterion(rng, size, length):
    return [
        {"behaviour": "brittle"},
        {"buckling": sm.Buckling(imperfection=size(0, 0.02) * length)},
        {"punching_shear": sm.PunchingShear(chord_thickness=size(0.01, 0.03) * length, angle=size(40, 90))},
        {"fracture": sm.Fracture(stress_concentration=size(1, 3), ends=["i", "j"][rng.integers(2)])},
    ][rng.integers(4)]
