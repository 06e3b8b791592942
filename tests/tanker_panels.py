"""Garbatov and Georgiev's tanker, in MN and m, and its limit state written out as the paper has it."""

import numpy as np

import seamargin as sm

VARIABLES = {
    "Msw": ("Normal", 192, 73),
    "Mw": ("Gumbel", 607, 29),
    "Psw": ("Normal", 0.044, 0.017),
    "Pw": ("Gumbel", 0.013, 0.001),
    "Xmsw": ("Normal", 1, 0.1),
    "Xmw": ("Normal", 1, 0.1),
    "Xpsw": ("Normal", 1, 0.1),
    "Xpw": ("Normal", 0.95, 0.095),
}
_TABLE_1 = {14: (146, 4, 38, 4), 58: (174, 5, 44, 6), 43: (201, 6, 58, 8)}


def design(number=58, **changes):
    names = ("web_height", "web_thickness", "flange_width", "flange_thickness")
    sizes = {name: size / 1000 for name, size in zip(names, _TABLE_1[number], strict=True)}
    plating = {"profile": "angle", "span": 2.4, "spacing": 0.8, "plate_thickness": 0.009}
    return sm.Panel(**plating | {"E": 206000, "yield_stress": 315} | sizes | changes)


def ballast(**changes):
    given = {
        "section_modulus": 5.88,
        "still_water_moment": sm.Normal(192, std=73),
        "wave_moment": sm.Gumbel(607, std=29),
        "still_water_pressure": sm.Normal(0.044, std=0.017),
        "wave_pressure": sm.Gumbel(0.013, std=0.001),
        "nominal": {"Msw": 407.6164, "Mw": 522.1154, "Psw": 0.088, "Pw": 0.013},
    }
    return sm.PanelLoads.from_ship(**given | changes)


def limit_state(panel):
    section = sm.panel_strength(panel).section
    area, inertia, modulus = section["area"], section["inertia"], section["plate_modulus"]

    def margin(Msw, Mw, Psw, Pw, Xmsw, Xmw, Xpsw, Xpw, ultimate, model_factor):
        axial = (Xmsw * Msw + 0.9 * Xmw * Mw) / 5.88
        u = panel.span / 2 * np.sqrt(axial * area / (panel.E * inertia))
        moment = (Xpsw * Psw + 0.9 * Xpw * Pw) * panel.spacing * panel.span**2 / 8
        return model_factor * ultimate - axial - moment * 2 / u**2 * (1 / np.cos(u) - 1) / modulus

    return margin
