"""The inequalities that a plate must meet (Eqs. 13-17), and the least thickness that meets them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from seamargin.plates.lrfd.factors import strength_factors
from seamargin.plates.lrfd.formulas import JUMP, Formulas, Values, condition_of


@dataclass(frozen=True)
class Condition:
    """Factored stresses that are checked together, each with its strength factor."""

    name: str
    stresses: Mapping[str, float]
    factors: Mapping[str, float]

    def usage(self, formulas: Formulas, stresses: Mapping[str, Values], **sizes: Values) -> Values:
        # Shear and pressure count in the direction in which the factored loads act.
        signs = {name: -1 if s < 0 and self.name != "yield" else 1 for name, s in self.stresses.items()}
        return formulas.usage(self.name, {name: signs[name] * stresses[name] for name in signs}, **sizes)

    def utilisation(self, formulas: Formulas, **sizes: Values) -> Values:
        raised = {name: stress / self.factors[name] for name, stress in self.stresses.items()}
        return self.usage(formulas, raised, **sizes)


def together(stresses: Mapping[str, float], target_beta: float, combination: int) -> Condition:
    name = condition_of(stresses)
    factors = strength_factors(name, target_beta, combination=combination)
    return Condition(name, stresses, {component: factors[component] for component in stresses})


def conditions_for(factored: Mapping[str, float], target_beta: float, combination: int) -> list[Condition]:
    """Pressure is checked on its own (Section 3.1.6). Tension gets no credit, and a check of yield."""
    in_plane = {name: stress for name, stress in factored.items() if name != "pressure" and stress}
    buckling = {name: stress for name, stress in in_plane.items() if name == "tau" or stress > 0}
    conditions = [together(buckling, target_beta, combination)] if buckling else []
    if buckling != in_plane:
        factor = strength_factors("uniaxial", target_beta, combination=combination)["sx"]
        conditions.append(Condition("yield", in_plane, dict.fromkeys(in_plane, factor)))
    if factored.get("pressure"):
        conditions.append(together({"pressure": factored["pressure"]}, target_beta, combination))
    return conditions


def least_thickness(formulas: Formulas, conditions: Sequence[Condition]) -> float | None:
    """The thickness from which every thicker plate passes, so that it is safe to round up.

    Eq. 18 falls with thickness at its jump and just above a slenderness of 1, so one root is not enough.
    """
    plate = formulas.plate
    side = min(plate.length, plate.width)
    past_jump = plate.thickness * plate.slenderness / JUMP * (1 + 1e-12)
    trials = np.sort(np.append(np.geomspace(1e-6 * side, side, 2000), past_jump))
    for _ in range(5):
        fails = np.zeros(trials.shape, dtype=bool)
        for condition in conditions:
            fails |= condition.utilisation(formulas, thickness=trials) > 1
        if fails[-1]:
            return None
        if not fails.any():
            return float(trials[0])
        last = np.flatnonzero(fails)[-1]
        trials = np.linspace(trials[last], trials[last + 1], 100)
    return float(trials[-1])
