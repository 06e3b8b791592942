import itertools
import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from reliability.exact_bivariate import REGIONS, exact_cdf, hard_points
from seamargin import _core
from seamargin.errors import InputError
from seamargin.reference import probability as reference
from seamargin.reliability.bivariate import bivariate_normal_cdf

Cdf = Callable[..., Any]

TABLE = Path(__file__).parents[3] / "shared" / "data" / "bivariate_tail.csv"
LIMITS = np.array([-np.inf, -1e308, -40, -37, -8, -1, -5e-324, 0, 1e-200, 0.5, 8, 39, 1e308, np.inf])


def one_at_a_time(*arguments: Any) -> NDArray[np.float64]:
    points = np.broadcast(*arguments)
    return np.reshape([_core.bivariate_normal_cdf(*point) for point in points], points.shape)


every_version = pytest.mark.parametrize(
    "cdf",
    [bivariate_normal_cdf, one_at_a_time, reference.bivariate_normal_cdf],
    ids=["batch", "scalar", "reference"],
)


def assert_close(actual: Any, expected: Any, rtol: float = 1e-10) -> None:
    assert_allclose(actual, expected, rtol=rtol, atol=1e-305, equal_nan=False)


@cache
def exact_sample(region: str) -> tuple[NDArray[np.float64], list[float]]:
    points = hard_points(region, 15, seed=1)
    return points, [exact_cdf(*point) for point in points.T]


@every_version
@pytest.mark.skipif(not TABLE.exists(), reason="the table of tail values is not beside the checkout")
def test_table_of_tail_values(cdf: Cdf) -> None:
    h, k, rho, expected = np.loadtxt(TABLE, delimiter=",", skiprows=1, unpack=True)
    assert_close(cdf(h, k, rho), expected)


@every_version
@pytest.mark.parametrize("region", REGIONS)
def test_against_mpmath(cdf: Cdf, region: str) -> None:
    points, expected = exact_sample(region)
    assert_close(cdf(*points), expected)


@pytest.mark.parametrize("region", REGIONS)
def test_versions_agree_on_many_points(region: str) -> None:
    points = hard_points(region, 5000, seed=2)
    batch = bivariate_normal_cdf(*points)
    assert_close(batch, reference.bivariate_normal_cdf(*points))
    assert_close(batch, one_at_a_time(*points))


@every_version
@pytest.mark.parametrize("region", REGIONS)
def test_two_wedges_make_a_half_plane(cdf: Cdf, region: str) -> None:
    h, k, rho = hard_points(region, 2000, seed=3)
    assert_close(cdf(h, k, rho) + cdf(h, -k, -rho), ndtr(h))


@every_version
def test_independence_gives_the_product(cdf: Cdf) -> None:
    assert_close(cdf(LIMITS[:, None], LIMITS, 0.0), np.outer(ndtr(LIMITS), ndtr(LIMITS)))


@every_version
@pytest.mark.parametrize("limit", [0.0, -0.0, 1e-300, -1e-19])
def test_origin(cdf: Cdf, limit: float) -> None:
    rho = np.array([-1 + 1e-15, -0.9995, -0.999, -0.5, 0, 0.5, 1 - 1e-16, 1])
    assert_close(cdf(limit, 0.0, rho), np.arccos(-rho) / (2 * np.pi))


@every_version
@pytest.mark.parametrize("rho", [1.0, 1 + 1e-15])
def test_full_correlation(cdf: Cdf, rho: float) -> None:
    assert_close(cdf(LIMITS[:, None], LIMITS, rho), ndtr(np.minimum.outer(LIMITS, LIMITS)))


@every_version
@pytest.mark.parametrize("rho", [-1.0, -1 - 1e-15])
def test_full_negative_correlation_keeps_narrow_strips(cdf: Cdf, rho: float) -> None:
    h = np.array([-30, -7, -1, 0, 2, 9])[:, None]
    k = -h + np.array([-1, 0, 1e-13, 1e-7, 0.01, 0.1, 0.4, 3, np.inf])
    with mp.workdps(60):
        expected = [float(max(0, mp.ncdf(float(a)) - mp.ncdf(-b))) for a, b in np.broadcast(h, k)]
    assert_close(cdf(h, k, rho).ravel(), expected)


@every_version
@pytest.mark.parametrize("rho", [-1, -0.9999, -0.6, 0, 0.6, 1 - 1e-12, 1])
def test_infinite_limits(cdf: Cdf, rho: float) -> None:
    assert_close(cdf(LIMITS, np.inf, rho), ndtr(LIMITS))
    assert_close(cdf(np.inf, LIMITS, rho), ndtr(LIMITS))
    assert_array_equal(cdf(LIMITS, -np.inf, rho), 0)
    assert_array_equal(cdf(-np.inf, LIMITS, rho), 0)


@every_version
def test_nan_gives_nan_and_spares_its_neighbours(cdf: Cdf) -> None:
    limits = [np.nan, -np.inf, -5, 0, np.inf]
    points = np.array(list(itertools.product(limits, limits, [np.nan, -1, -0.9999, 0.3, 1])))
    assert_array_equal(np.isnan(cdf(*points.T)), np.isnan(points).any(axis=1))


@pytest.mark.parametrize("count", [0, 1, 7, 127, 128, 129, 40_000])
def test_any_length(count: int) -> None:
    points = hard_points("body", count, seed=4)
    assert_close(bivariate_normal_cdf(*points), reference.bivariate_normal_cdf(*points))


def test_broadcasts_any_layout_and_real_type() -> None:
    h = np.arange(-6, 6).reshape(3, 4).T[::-1, None]
    k = np.array([[-1], [0.5]], dtype=">f4")
    rho = [0, 0.3, -0.8]
    result = bivariate_normal_cdf(h, k, rho)
    assert (result.shape, result.dtype) == ((4, 2, 3), np.float64)
    assert_close(result, one_at_a_time(h, k, rho))


@pytest.mark.parametrize("zero", [0, 0.0, np.float32(0), np.array(0.0), Fraction(0)])
def test_scalars_give_a_float(zero: Any) -> None:
    result = bivariate_normal_cdf(zero, zero, 0.5)
    assert type(result) is float
    assert result == pytest.approx(1 / 3, rel=1e-14)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 0, 1.000001), r"rho is 1\.000001,"),
        ((0, 0, -math.inf), "rho is -inf,"),
        ((0, 0, [[math.nan, 0.5], [-2, 0]]), r"rho\[1, 0\] is -2\.0,"),
        (("1.5", 0, 0), r"h must be .* not '1\.5'"),
        ((0, None, 0), "k must be .* not None"),
        ((0, [1, None], 0), r"k must be .* not \[1, None\]"),
        ((0, 0, 0.5j), r"rho must be .* not 0\.5j"),
        (([[1], [1, 2]], 0, 0), "h must be"),
        ((np.ma.array([1, 2], mask=[0, 1]), 0, 0), "h has masked values"),
        (([1, 2], [1, 2, 3], 0), r"\(2,\), \(3,\) and \(\)"),
    ],
)
def test_bad_input_is_named(arguments: tuple[Any, Any, Any], message: str) -> None:
    with pytest.raises(InputError, match=message):
        bivariate_normal_cdf(*arguments)


def test_compiled_batch_refuses_unequal_lengths() -> None:
    with pytest.raises(ValueError, match="equally long"):
        _core.bivariate_normal_cdf_batch(np.zeros(2), np.zeros(3), np.zeros(2))


def test_univariate_functions_against_mpmath() -> None:
    x = np.random.default_rng(5).uniform(-37, 8, 200)
    with mp.workdps(30):
        assert_close([_core.normal_cdf(v) for v in x], [float(mp.ncdf(v)) for v in x], rtol=1e-14)
        assert_close([_core.normal_pdf(v) for v in x], [float(mp.npdf(v)) for v in x], rtol=1e-14)
    assert [_core.normal_cdf(v) for v in (-math.inf, math.inf)] == [0, 1]
    assert math.isnan(_core.normal_cdf(math.nan))


def test_quantile_against_scipy() -> None:
    p = np.concatenate([np.geomspace(5e-324, 0.5, 200), np.linspace(0, 1, 101), [0.5 + 1e-15, 1 - 1e-16]])
    assert_close([_core.normal_quantile(v) for v in p], ndtri(p), rtol=1e-14)
    assert np.isnan([_core.normal_quantile(v) for v in (-0.1, 1.1, math.nan)]).all()
