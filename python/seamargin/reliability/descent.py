"""Descent to a stationary point of the distance on g = 0, in standard normal space.

The first step is that of Hasofer, Lind, Rackwitz and Fiessler. Later ones learn the surface's curvature by
BFGS updates, because HL-RF crawls or oscillates once beta times a curvature nears 1. Only unit normals and
distances enter, so the scale of g does not matter.
"""

import math
from typing import NamedTuple

import numpy as np

from seamargin.errors import AnalysisError
from seamargin.reliability.distributions.base import Array
from seamargin.reliability.limit_state import LimitState

_FORWARD_STEP = 1e-6
_CENTRAL_STEP = 1e-3  # wide enough to see through the noise of an iterative solver inside g
_LONGEST_STEP = 6.0
_FARTHEST = 1e4
_HALVINGS = 12
_PATIENCE = 10


class Tangent(NamedTuple):
    """g at u, with the length and the direction of its steepest fall. `slope` is 0 where there is none."""

    u: Array
    g: float
    slope: float
    alpha: Array

    def errors(self) -> tuple[float, float]:
        """How far u is from the surface, and from the normal through the origin."""
        if not self.slope:
            return math.inf, math.inf
        return abs(self.g) / self.slope, length(self.u - (self.alpha @ self.u) * self.alpha)


def length(vector: Array) -> float:
    return math.hypot(*vector.tolist())


def value_at(limit_state: LimitState, u: Array) -> float:
    return float(limit_state(u[None])[0])


def tangent_at(limit_state: LimitState, u: Array, *, central: bool = False) -> Tangent:
    """The value and the gradient, in one batch."""
    size = len(u)
    gradient = None if central else limit_state.user_gradient(u)
    if gradient is not None:
        g = value_at(limit_state, u)
    else:
        step = _CENTRAL_STEP if central else _FORWARD_STEP
        offsets = step * np.eye(size + 1, size, -1)
        values = limit_state(u + (np.vstack([offsets, -offsets[1:]]) if central else offsets))
        g = float(values[0])
        if math.isfinite(g):
            gradient = (values[1 : size + 1] - g) / step
            if central or not np.isfinite(gradient).all():
                behind = values[size + 1 :] if central else limit_state(u - offsets[1:])
                gradient = _mean_of_defined(gradient, (g - behind) / step)
    slope = 0.0 if gradient is None else length(gradient)
    if gradient is None or not 0 < slope < math.inf or not math.isfinite(g):
        return Tangent(u, g, 0.0, np.zeros(size))
    return Tangent(u, g, slope, gradient / -slope)


def _mean_of_defined(first: Array, second: Array) -> Array:
    first = np.where(np.isfinite(first), first, second)
    return first / 2 + np.where(np.isfinite(second), second, first) / 2


def descend(
    limit_state: LimitState, here: Tangent, max_iterations: int, tolerance: float
) -> tuple[Tangent, bool]:
    """Where the descent ends, and whether it converged there rather than stalled."""
    hessian = identity = np.eye(len(here.u))
    central, idle = False, 0
    least_error = least_g = math.inf
    for iteration in range(max_iterations + 1):
        gap, skew = here.errors()
        error = max(gap, skew)
        if error <= tolerance:
            return here, True
        if not here.slope or length(here.u) > _FARTHEST:
            return here, False
        if iteration == max_iterations:
            break
        progress = error < 0.8 * least_error or (gap > 0.01 and abs(here.g) < 0.8 * least_g)
        idle = 0 if progress else idle + 1
        least_error, least_g = min(least_error, error), min(least_g, abs(here.g))
        there = _step(limit_state, here, hessian, central) if idle < _PATIENCE else None
        if there is not None:
            hessian, here = _updated(hessian, here, there), there
        elif central:
            return here, False
        else:
            central, idle, hessian, least_error = True, 0, identity, math.inf
            here = tangent_at(limit_state, here.u, central=True)
    raise AnalysisError(
        f"the search for the design point did not converge in max_iterations = {max_iterations}: "
        f"{shortfall(here, tolerance)}"
    )


def shortfall(here: Tangent, tolerance: float) -> str:
    place = f"g = {here.g:.4g} at {length(here.u):.4g} standard deviations from the medians"
    if not here.slope:
        return f"{place}, where it has no gradient"
    return f"{place}, and the error is {max(here.errors()):.3g} against a tolerance of {tolerance:g}"


def _step(limit_state: LimitState, here: Tangent, hessian: Array, central: bool) -> Tangent | None:
    """A step that lowers the merit |u|²/2 + penalty |g|, or None if there is none."""
    u, g, slope, alpha = here
    gap, radius = g / slope, length(u)
    if not abs(gap) < 1e100:
        return None
    along, back = np.linalg.solve(hessian, np.array([alpha, u]).T).T
    multiplier = (gap + alpha @ back) / (alpha @ along)
    direction = multiplier * along - back
    penalty = 2 * max(abs(float(multiplier)), radius) / slope
    merit = radius**2 / 2 + penalty * abs(g)
    fall = penalty * abs(g) - u @ direction
    reach = length(direction)
    if not reach > 0:
        return None
    share = min(1.0, max(_LONGEST_STEP, radius) / reach)

    def lowers(trial: Array, value: float) -> bool:  # false where g is undefined
        return bool(trial @ trial / 2 + penalty * abs(value) <= merit - 1e-4 * share * fall)

    # The first trial is nearly always taken, so its gradient goes in the same batch.
    there = tangent_at(limit_state, u + share * direction, central=central)
    if there.slope and lowers(there.u, there.g):
        return there
    trial, value = there.u, there.g
    for halving in range(_HALVINGS):
        # A good step along a curved surface leaves it, and is only seen to be good once moved back.
        drift = value / slope - (1 - share) * gap
        if not lowers(trial, value) and abs(drift) < share * reach:
            trial = trial + drift * alpha
            value = value_at(limit_state, trial)
        if lowers(trial, value) and (halving or trial is not there.u):
            there = tangent_at(limit_state, trial, central=central)
            if there.slope:
                return there
        share /= 2
        trial = u + share * direction
        value = value_at(limit_state, trial)
    return None


def _updated(hessian: Array, here: Tangent, there: Tangent) -> Array:
    """BFGS for the Lagrangian, with Powell's damping to keep it positive definite."""
    step = there.u - here.u
    change = step - (there.alpha @ there.u + there.g / there.slope) * (there.alpha - here.alpha)
    expected = hessian @ step
    stiffness, found = float(step @ expected), float(step @ change)
    # Across a long step the normals belong to different level sets, and say little about curvature.
    if not stiffness > 1e-30 or np.trace(hessian) > 1e8:
        return hessian
    if found < 0.2 * stiffness:
        weight = 0.8 * stiffness / (stiffness - found)
        change, found = weight * change + (1 - weight) * expected, 0.2 * stiffness
    return hessian + change[:, None] * (change / found) - expected[:, None] * (expected / stiffness)
