import itertools
import math
from collections.abc import Callable
from typing import Any

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from numpy.typing import NDArray
from scipy.special import ndtr

from reliability.exact_bivariate import exact_cdf
from seamargin import _core
from seamargin.reference import probability as reference

Floats = NDArray[np.float64]
Bounds = Callable[[Any, Any], tuple[float, float]]

both_path_bounds = pytest.mark.parametrize(
    "path_bounds", [_core.path_bounds, reference.path_bounds], ids=["compiled", "reference"]
)


def assert_close(actual: Any, expected: Any, rtol: float = 1e-9) -> None:
    assert_allclose(actual, expected, rtol=rtol, atol=1e-300, equal_nan=False)


def one_factor(loadings: Floats) -> Floats:
    correlation = np.outer(loadings, loadings)
    np.fill_diagonal(correlation, 1.0)
    return correlation


def equal(count: int, rho: float) -> Floats:
    return np.where(np.eye(count), 1.0, rho)


def directions(rng: np.random.Generator, count: int, scatter: float) -> Floats:
    """Unit normals of margins in six variables, scattered about one direction."""
    normals = np.eye(6)[0] + scatter * rng.standard_normal((count, 6))
    return normals / np.linalg.norm(normals, axis=1, keepdims=True)


@pytest.mark.parametrize("count", [0, 1, 2, 10, 500])
def test_one_factor_orthant_at_correlation_one_half(count: int) -> None:
    arguments = np.zeros(count), np.full(count, math.sqrt(0.5))
    assert_close(_core.one_factor_intersection(*arguments), 1 / (count + 1))
    assert_close(_core.one_factor_union(*arguments), count / (count + 1))


def test_one_factor_without_a_factor_is_independence() -> None:
    beta = np.array([7.0, 9.0, 8.0, 20.0])
    assert_close(_core.one_factor_intersection(beta, np.zeros(4)), ndtr(-beta).prod())
    assert_close(_core.one_factor_union(beta, np.zeros(4)), -np.expm1(np.log1p(-ndtr(-beta)).sum()))


def test_one_factor_pairs_are_bivariate_normal() -> None:
    rng = np.random.default_rng(1)
    for _ in range(500):
        beta = rng.uniform(-3, 12) + rng.uniform(-1, 1, 2) * 10 ** rng.uniform(-4, 1)
        # Short binary fractions, so that their product is exact.
        loadings = rng.choice([-1, 1], 2) * (1 - np.floor(2 ** rng.uniform(-2, 26, 2)) / 2**26)
        both = reference.bivariate_normal_cdf(*-beta, loadings.prod())
        assert_close(_core.one_factor_intersection(beta, loadings), both)
        assert_close(_core.one_factor_union(beta, loadings), ndtr(-beta).sum() - both)


def test_one_factor_against_mpmath() -> None:
    beta, loadings = np.array([5.0, 6.5, 4.0, 7.0]), np.array([0.9, 0.95, -0.2, 0.6])

    def conditional(t: mp.mpf) -> list[mp.mpf]:
        return [mp.ncdf((-b - a * t) / math.sqrt(1 - a * a)) for b, a in zip(beta, loadings, strict=True)]

    with mp.workdps(30):
        nodes = [(mp.npdf(t) / 8, conditional(t)) for t in mp.arange(-16, 12, 0.125)]
        # The trapezoid rule converges geometrically on a smooth bell.
        every = mp.fsum(weight * mp.fprod(p) for weight, p in nodes)
        some = mp.fsum(weight * (1 - mp.fprod(1 - v for v in p)) for weight, p in nodes)
    assert_close(_core.one_factor_intersection(beta, loadings), float(every))
    assert_close(_core.one_factor_union(beta, loadings), float(some))


@pytest.mark.parametrize("loading", [0.0, 0.6, -0.6, 1 - 1e-12, 1.0, -1.0])
def test_one_factor_with_certain_and_impossible_events(loading: float) -> None:
    loadings = np.array([0.8, loading])
    for beta, every, some in ((np.inf, 0, ndtr(-3)), (-np.inf, ndtr(-3), 1)):
        assert_close(_core.one_factor_intersection(np.array([3, beta]), loadings), every)
        assert_close(_core.one_factor_union(np.array([3, beta]), loadings), some)


@both_path_bounds
def test_short_paths_are_exact(path_bounds: Bounds) -> None:
    assert path_bounds([], []) == (1, 1)
    assert_close(path_bounds([6.0], [[1.0]]), [ndtr(-6)] * 2)
    assert_close(path_bounds([6.0, 7.0], equal(2, -0.4)), [exact_cdf(-6, -7, -0.4)] * 2)


@both_path_bounds
def test_path_closed_forms(path_bounds: Bounds) -> None:
    beta = np.array([3.0, 5.0, 4.0, 6.0])
    assert_close(path_bounds(beta, np.eye(4)), [ndtr(-beta).prod(), ndtr(-3) * ndtr(-6)])
    assert_close(path_bounds(beta, np.ones((4, 4)) + 1e-15), [ndtr(-6)] * 2)
    assert_close(path_bounds(np.zeros(9), equal(9, 0.5)), [1 / 10, 1 / 3])


@both_path_bounds
def test_certain_and_impossible_stages(path_bounds: Bounds) -> None:
    correlation = equal(3, 0.7)
    correlation[1, :] = correlation[:, 1] = np.nan
    assert_close(path_bounds([3, -np.inf, 4], correlation), [exact_cdf(-3, -4, 0.7)] * 2)
    assert path_bounds([3, np.inf, 4], correlation) == (0, 0)


@both_path_bounds
def test_rounding_does_not_make_an_impossible_path_possible(path_bounds: Bounds) -> None:
    rng = np.random.default_rng(6)
    for _ in range(100):
        # The third margin is the negative of the second, with a safe gap between their failures.
        rho, beta = rng.uniform(-1, 1), rng.uniform(0, 4)
        correlation = [[1, rho, -rho], [rho, 1, -1], [-rho, -1, 1]]
        assert path_bounds([beta + 1, beta, 1e-13 - beta], correlation)[0] == 0


def test_pairwise_bound_is_equation_23() -> None:
    beta, rho = np.array([1.0, 3.0, 2.0]), np.array([[1, 0.8, 0.9], [0.8, 1, 0.95], [0.9, 0.95, 1]])
    last = min(exact_cdf(-3, 1, -0.8), exact_cdf(-2, 1, -0.9))
    assert_close(_core.path_lower_bound_pairwise(beta, rho), ndtr(-3) - exact_cdf(-3, 2, -0.95) - last)


def test_negative_correlation_rules_out_equation_25() -> None:
    assert _core.path_lower_bound_one_factor(np.zeros(3), equal(3, -0.1)) == 0


def test_path_bounds_agree_with_the_reference() -> None:
    rng = np.random.default_rng(2)
    for _ in range(300):
        count = rng.integers(3, 16)
        normals = directions(rng, count, 10 ** rng.uniform(-4, 0))
        beta = rng.uniform(-1, 10) + rng.uniform(-1, 1, count) * 10 ** rng.uniform(-3, 0.7)
        correlation = normals @ normals.T
        assert_close(_core.path_bounds(beta, correlation), reference.path_bounds(beta, correlation))


def test_bounds_enclose_one_factor_systems_in_the_tail() -> None:
    rng = np.random.default_rng(3)
    for _ in range(300):
        count = rng.integers(2, 12)
        beta, loadings = rng.uniform(2, 9, count), rng.uniform(rng.choice([-1, 0, 0.9]), 1, count)
        for bounds, exact in (
            (_core.path_bounds, _core.one_factor_intersection),
            (_core.union_bounds, _core.one_factor_union),
        ):
            lower, upper = bounds(beta, one_factor(loadings))
            assert lower * (1 - 1e-9) <= exact(beta, loadings) <= upper * (1 + 1e-9) + 1e-300


@pytest.mark.parametrize("scatter", [0.05, 0.2, 0.5, 3.0])
def test_bounds_enclose_sampled_frequencies(scatter: float) -> None:
    rng = np.random.default_rng(4)
    normals, beta, samples = directions(rng, 5, scatter), rng.uniform(0.5, 2, 5), 200_000
    failed = rng.standard_normal((samples, 6)) @ normals.T >= beta
    for bounds, hits in ((_core.path_bounds, failed.all(axis=1)), (_core.union_bounds, failed.any(axis=1))):
        lower, upper = bounds(beta, normals @ normals.T)
        noise = 4 * math.sqrt(hits.sum() + 1) / samples
        assert lower - noise <= hits.mean() <= upper + noise


def test_union_closed_forms() -> None:
    assert _core.union_bounds(np.zeros(0), np.zeros((0, 0))) == (0, 0)
    assert_close(_core.union_bounds(np.array([7.0, 6.0, 6.0]), np.ones((3, 3))), [ndtr(-6)] * 2)
    assert_close(_core.union_bounds(np.array([7.0, 6.0]), equal(2, -1)), [ndtr(-6) + ndtr(-7)] * 2)
    assert_close(_core.union_bounds(np.array([np.inf, 6.0]), equal(2, np.nan)), [ndtr(-6)] * 2)
    assert _core.union_bounds(np.array([6.0, -np.inf]), equal(2, np.nan)) == (1, 1)


def test_union_of_a_thousand_events_is_ditlevsens_sum() -> None:
    rng = np.random.default_rng(5)
    normals, beta = directions(rng, 1000, 1.0), np.sort(rng.uniform(4, 7, 1000))
    correlation = normals @ normals.T
    i, j = np.tril_indices(1000, -1)
    joint = np.zeros_like(correlation)
    joint[i, j] = reference.bivariate_normal_cdf(-beta[i], -beta[j], correlation[i, j])
    expected = np.maximum(0, ndtr(-beta) - joint.sum(axis=1)).sum(), (ndtr(-beta) - joint.max(axis=1)).sum()
    shuffle = rng.permutation(1000)
    assert_close(_core.union_bounds(beta[shuffle], correlation[np.ix_(shuffle, shuffle)]), expected)


@pytest.mark.parametrize(
    ("bounds", "arguments"),
    list(
        itertools.product(
            [_core.path_bounds, _core.union_bounds, reference.path_bounds],
            [([1, 2], np.eye(3)), ([1, np.nan], np.eye(2)), ([1, 2], equal(2, np.nan))],
        )
    ),
)
def test_bounds_refuse_bad_input(bounds: Bounds, arguments: tuple[Any, Any]) -> None:
    with pytest.raises(ValueError, match=r"beta|correlation"):
        bounds(*arguments)


@pytest.mark.parametrize("integral", [_core.one_factor_intersection, _core.one_factor_union])
@pytest.mark.parametrize("arguments", [([1, 2], [0.5]), ([np.nan], [0.5]), ([1], [1.1]), ([1], [np.nan])])
def test_one_factor_refuses_bad_input(integral: Callable[..., float], arguments: tuple[Any, Any]) -> None:
    with pytest.raises(ValueError, match=r"beta|loadings"):
        integral(*arguments)
