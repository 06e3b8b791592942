"""The first-order reliability method."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from seamargin import _checks, _core
from seamargin.errors import AnalysisError, InputError
from seamargin.reliability import sensitivity
from seamargin.reliability.descent import length
from seamargin.reliability.design_point import MAX_ITERATIONS, Point, find, find_all, is_new
from seamargin.reliability.direct_search import beyond, pulled_in
from seamargin.reliability.distributions.base import Array
from seamargin.reliability.joint import Joint
from seamargin.reliability.limit_state import LimitState
from seamargin.reliability.results import DesignPoint, ReliabilityResult

_CURVATURE_RATIO = 1.5
_NEGLIGIBLE_SHARE = 0.02
_FOLLOWED_PROBES = 4


def form(
    limit_state: Callable[..., Any] | str,
    variables: Mapping[str, Any],
    *,
    correlations: Mapping[tuple[str, str], float] | None = None,
    gradient: Callable[..., Any] | None = None,
    vectorised: bool | None = None,
    start: Mapping[str, float] | None = None,
    design_points: int = 1,
    max_iterations: int = MAX_ITERATIONS,
) -> ReliabilityResult:
    """The probability that a limit state is not positive, from its tangent plane at the design point.

    The result warns of a corner, of strong curvature, and of other regions of failure that a few probes
    meet. Only sampling, as in `failure_probability`, can show that there are no more.

    Args:
        limit_state: A function of the variables by name, or an expression in them.
        variables: By name, a distribution or a constant.
        correlations: Coefficients by pair of names.
        gradient: A function like `limit_state` that gives its derivatives by the variables.
        vectorised: Whether `limit_state` takes arrays. By default this is found by trying.
        start: Values to search from. Variables that are left out start at their medians.
        design_points: The most to look for. The probability is that of the union of their half-spaces.
        max_iterations: The most steps of one descent.

    Raises:
        AnalysisError: If no design point is found.
    """
    joint = Joint(variables, correlations=correlations)
    state = LimitState(limit_state, joint, vectorised=vectorised, gradient=gradient)
    return analyse(state, start=start, design_points=design_points, max_iterations=max_iterations)


def analyse(
    limit_state: LimitState,
    *,
    start: Mapping[str, float] | None = None,
    design_points: int = 1,
    max_iterations: int = MAX_ITERATIONS,
) -> ReliabilityResult:
    points, warnings = locate(limit_state, start, design_points, max_iterations)
    pf, beta = union(points, [abs(point.beta) for point in points])
    for point in points:
        warnings += shape_warnings(limit_state, point)
    fields = describe(limit_state, points)
    return ReliabilityResult(
        pf=pf,
        beta=beta,
        method="form",
        calls=limit_state.calls,
        warnings=tuple(dict.fromkeys(warnings)),
        **fields,
    )


def describe(limit_state: LimitState, points: Sequence[Point]) -> dict[str, Any]:
    """The fields of a ReliabilityResult that tell of its design points."""
    if not points:
        return {}
    described = tuple(named(limit_state.joint, point) for point in points)
    return {
        "design_point": described[0].values,
        "alpha": described[0].alpha,
        "importance": described[0].importance,
        "design_points": described,
        "sensitivities": sensitivity.sensitivities(limit_state, points[0]),
    }


def named(joint: Joint, point: Point) -> DesignPoint:
    values = joint.values(point.u[None])
    return DesignPoint(
        beta=point.beta,
        values={name: float(values[name][0]) for name in joint.names},
        alpha=dict(zip(joint.names, (point.alpha + 0.0).tolist(), strict=True)),
        importance=dict(zip(joint.names, sensitivity.importance(joint, point).tolist(), strict=True)),
    )


def union(points: Sequence[Point], distances: Sequence[float]) -> tuple[float, float]:
    """pf and beta of half-spaces at these distances from the origin, normal to the points' alphas.

    It is exact for two, and Ditlevsen's upper bound for more. If the origin fails, they are the safe ones.
    """
    distance = distances[0]
    if len(points) > 1:
        alphas = np.array([point.alpha for point in points])
        correlation = np.clip(alphas @ alphas.T, -1, 1)
        np.fill_diagonal(correlation, 1)
        upper = _core.union_bounds(np.array(distances), correlation)[1]
        distance = -_core.normal_quantile(upper) if upper > 0 else min(distances)
    beta = -distance if points[0].beta < 0 else distance
    return _core.normal_cdf(-beta), beta


def locate(
    limit_state: LimitState, start: Mapping[str, float] | None, most: int, max_iterations: int
) -> tuple[list[Point], list[str]]:
    """The nearest design points, and warnings of what they leave out."""
    most = _checks.whole(most, 1, 100, "design_points")
    max_iterations = _checks.whole(max_iterations, 1, 100_000, "max_iterations")
    points = [find(limit_state, _standard_start(limit_state.joint, start), max_iterations=max_iterations)]
    if most > 1:
        points = find_all(limit_state, known=points, most=most + 1, max_iterations=max_iterations)
    warnings = _probe(limit_state, points, max_iterations)
    points.sort(key=lambda point: abs(point.beta))
    if len(points) > most:
        nearest, next_one = points[0].beta, points[most].beta
        if _core.normal_cdf(-abs(next_one)) >= _NEGLIGIBLE_SHARE * _core.normal_cdf(-abs(nearest)):
            warnings.append(
                f"there is another design point, with beta = {next_one:.4g}, that this probability leaves "
                f"out: raise design_points above {most}, or use a sampling method"
            )
    return points[:most], warnings


def _standard_start(joint: Joint, start: Mapping[str, float] | None) -> Array | None:
    if start is None:
        return None
    if not isinstance(start, Mapping):
        raise InputError(f"start must map names of variables to values, not {start!r}")
    values = dict(joint.values(np.zeros((1, joint.dimension))))
    for name, value in start.items():
        _checks.known(name, joint.names, "random variable", "start")
        values[name] = np.array([_checks.finite(value, f"start[{name!r}]")])
    with np.errstate(all="ignore"):
        u: Array = joint.standard(values)[0]
    for name, coordinate in zip(joint.names, u, strict=True):
        if not math.isfinite(coordinate):
            raise InputError(f"start: {name} = {values[name][0]:g} is outside the range of its distribution")
    return u


def _probe(limit_state: LimitState, points: list[Point], max_iterations: int) -> list[str]:
    """Try the axes and mirror images of the design point, and add to `points` those that they lead to."""
    first = min(points, key=lambda point: abs(point.beta))
    side = -1.0 if first.beta < 0 else 1.0
    axes, outward = np.eye(len(first.u)), side * first.alpha
    # A plane at this distance cuts off about a twentieth as much as the design point's.
    radius = math.sqrt(first.beta**2 + 6)
    mirrored = outward * (1 - 2 * axes)
    probes = radius * np.vstack([-outward, axes, -axes, mirrored, -mirrored[np.abs(outward) > 0.3]])

    def unexplained(rows: Array) -> Array:
        for point in points:
            rows = rows[side * (rows @ point.alpha) < 0.9 * abs(point.beta)]
        return rows

    probes = unexplained(probes)
    if not len(probes):
        return []
    g = limit_state(probes)
    warnings = []
    if np.isnan(g).any():
        warnings.append(
            f"{limit_state.undefined(probes[np.isnan(g).argmax()])} (this point is {radius:.3g} standard "
            "deviations from the medians, and the probability takes no account of it)"
        )
    crossed = probes[beyond(g, side)]
    for _ in range(_FOLLOWED_PROBES):
        if not len(crossed):
            break
        start = pulled_in(limit_state, crossed[0], side)
        try:
            point = find(limit_state, start, max_iterations=max_iterations)
        except AnalysisError:
            point = None
        if point is not None and is_new(point, points):
            points.append(point)
        elif point is None or side * (point.alpha @ start) < 0.7 * abs(point.beta):
            warnings.append(
                f"g also changes sign {length(start):.3g} standard deviations from the medians, far from "
                "the tangent plane at any design point: use a sampling method"
            )
            break
        crossed = unexplained(crossed[1:])
    return warnings


def shape_warnings(limit_state: LimitState, point: Point) -> list[str]:
    if point.curvatures is None:
        also = "" if limit_state.user_gradient(point.u) is None else ", or the gradient given is wrong"
        return [
            f"the limit state has a corner, a jump or noise at the design point{also}, so a tangent plane "
            "may be far from it: use a sampling method"
        ]
    # Hohenbichler's correction, with a close bound for the hazard rate of the normal distribution.
    hazard = (abs(point.beta) + math.sqrt(point.beta**2 + 8 / math.pi)) / 2
    terms = (1 + math.copysign(hazard, point.beta) * point.curvatures).tolist()
    ratio = math.inf if min(terms, default=1) <= 0 else math.exp(min(-sum(map(math.log, terms)) / 2, 700))
    if 1 / _CURVATURE_RATIO < ratio < _CURVATURE_RATIO:
        return []
    size = f"about {ratio:.2g} times" if ratio < 100 else "far above"
    return [
        f"the limit state is strongly curved at the design point, and the probability of "
        f"{'survival' if point.beta < 0 else 'failure'} may be {size} FORM's: use SORM or a sampling method"
    ]
