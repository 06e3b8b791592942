"""Frames that stand in the sea, and a linear wave written out independently."""

import math
from itertools import product

import numpy as np
from scipy.optimize import brentq

import seamargin as sm

RHO, G = 1025.0, 9.81
DEPTH, PERIOD = 40.0, 13.0
OMEGA = 2 * math.pi / PERIOD
K = brentq(lambda k: G * k * math.tanh(k * DEPTH) - OMEGA**2, 1e-4, 1)
STEEL = sm.Material(E=2.1e11, yield_stress=3.5e8)


def storm(**changes):
    return sm.Storm(**{"depth": DEPTH, "height": 12.0, "period": PERIOD, "theory": "airy"} | changes)


def pile(foot=(0, 0, -DEPTH), head=(0, 0, 30), diameter=2.0, material=STEEL, **options):
    frame = sm.Frame(**options)
    frame.add_node("foot", *foot, support="fixed")
    frame.add_node("head", *head)
    frame.add_member("pile", "foot", "head", sm.Section.tube(diameter=diameter, thickness=0.04), material)
    return frame


def tower(turn=0.0, metre=1.0, newton=1.0):
    """Three unequal legs, braced in three bays."""
    frame = sm.Frame()
    steel = sm.Material(E=2.1e11 * newton / metre**2, yield_stress=3.5e8 * newton / metre**2)
    leg, brace = (sm.Section.tube(diameter=d * metre, thickness=d * metre / 40) for d in (1.4, 0.6))
    for (level, z), (k, angle) in product(enumerate((-DEPTH, -20, -4, 22)), enumerate((0, 110, 250))):
        radius, angle = 10 - z / 8, math.radians(angle + turn)
        position = metre * np.array([radius * math.cos(angle), radius * math.sin(angle), z])
        frame.add_node(f"{level}.{k}", *position, support=None if level else "fixed")
    for level, k in product((1, 2, 3), range(3)):
        node = f"{level}.{k}"
        frame.add_member(f"leg{node}", f"{level - 1}.{k}", node, leg, steel)
        frame.add_member(f"diagonal{node}", f"{level - 1}.{(k + 1) % 3}", node, brace, steel)
        frame.add_member(f"level{node}", node, f"{level}.{(k + 1) % 3}", brace, steel)
    return frame


def loaded(frame, **changes):
    frame.add_storm("storm", storm(**changes))
    return frame


def base_load(frame):
    """The force on a pile, and its moment about the foot."""
    reaction = frame.elastic().reactions["foot"]
    return -np.array([reaction[name] for name in ("fx", "fy", "fz", "mx", "my", "mz")])


def crest_drag(height, diameter=2.0, drag=0.65):
    """Shear and moment under the crest. Wheeler's stretching scales those up to still water."""
    kd, stretch = K * DEPTH, 1 + height / 2 / DEPTH
    scale = RHO / 2 * drag * diameter * (OMEGA * height / 2 / math.sinh(kd)) ** 2
    shear = (2 * kd + math.sinh(2 * kd)) / (4 * K)
    moment = (2 * kd**2 + 2 * kd * math.sinh(2 * kd) + 1 - math.cosh(2 * kd)) / (8 * K**2)
    return scale * shear * stretch, scale * moment * stretch**2
