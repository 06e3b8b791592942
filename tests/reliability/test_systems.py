"""Systems against closed forms, quadrature and plain sampling."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import seamargin as sm
from seamargin.reliability import cut_sets, equicorrelated, parallel, series


def one_factor(betas, loadings, combine):
    def integrand(t):
        failing = stats.norm.cdf((loadings * t - betas) / np.sqrt(1 - loadings**2))
        return stats.norm.pdf(t) * combine(failing)

    return integrate.quad(integrand, -14, 14, points=range(-12, 13, 2), epsabs=0, epsrel=1e-10, limit=200)[0]


def any_of(failing):
    return -np.expm1(np.log1p(-np.minimum(failing, 1 - 1e-16)).sum())


@pytest.mark.parametrize("rho", [0, 0.3, 0.95])
@pytest.mark.parametrize(("system", "combine"), [("series", any_of), ("parallel", np.prod)])
def test_equal_correlations_are_exact(system, combine, rho):
    betas = np.array([3.0, 3.5, 4.0, 3.2])
    result = equicorrelated(betas, rho, system=system)
    assert result.pf == pytest.approx(one_factor(betas, np.full(4, math.sqrt(rho)), combine), rel=1e-7)
    assert result.cov is None


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("sets", "combine"),
    [
        ([[k] for k in range(6)], any_of),
        ([range(6)], np.prod),
        ([[0, 1], [2, 3], [4, 5], [0, 1, 2]], lambda failing: any_of(failing[::2] * failing[1::2])),
    ],
    ids=["series", "parallel", "pairs"],
)
def test_unequal_correlations_far_in_the_tail(sets, combine, seed):
    rng = np.random.default_rng(seed)
    betas, loadings = rng.uniform(3, 5, 6), rng.uniform(-0.3, 0.95, 6)
    correlation = np.where(np.eye(6), 1, np.outer(loadings, loadings))
    result, exact = (
        cut_sets(betas, sets, correlation=correlation, seed=seed),
        one_factor(betas, loadings, combine),
    )
    assert result.pf == pytest.approx(exact, rel=0.015)
    assert result.lower * (1 - 1e-7) <= exact <= result.upper * (1 + 1e-7)


def test_more_components_than_dimensions():
    angles = np.radians([0, 50, 100, 200])
    alphas, betas = np.column_stack([np.cos(angles), np.sin(angles)]), np.array([0.5, 1.2, 0.4, 1.5])
    fails = np.random.default_rng(0).normal(size=(1_000_000, 2)) @ alphas.T >= betas
    result = cut_sets(
        dict(zip("abcd", betas, strict=True)), [["a", "b", "c"], ["d"]], correlation=alphas @ alphas.T
    )
    assert result.pf == pytest.approx(np.mean(fails[:, :3].all(axis=1) | fails[:, 3]), rel=0.015)


def test_results_bring_their_own_correlations():
    variables = {"R1": sm.Normal(10, std=1), "R2": sm.Normal(11, std=1), "S": sm.Normal(5, std=1)}
    parts = [sm.form(margin, variables) for margin in ("R1 - S", "R2 - S")]
    both = sm.bivariate_normal_cdf(-5 / math.sqrt(2), -6 / math.sqrt(2), 0.5)
    assert parallel(parts).pf == pytest.approx(both, rel=1e-5)
    assert series(parts).pf == pytest.approx(parts[0].pf + parts[1].pf - both, rel=1e-5)
    with pytest.raises(sm.InputError, match="component 1 has other variables"):
        series([parts[0], sm.form("S - 1", {"S": variables["S"]})])


def test_components_that_exclude_each_other():
    assert parallel([1, 1], correlation=-1).pf == 0
    assert series([1, 1], correlation=-1).pf == pytest.approx(2 * stats.norm.sf(1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: series([3, 4]), "give the components' correlation"),
        (lambda: series([3, 4, 5], correlation=-0.9), "impossible together"),
        (lambda: series([3, math.nan], correlation=0), "component 1 must be a finite number"),
        (lambda: series([3, 4], correlation=[[1, 0.2], [0.3, 1]]), r"correlation\[0\]\[1\] is 0.2"),
        (lambda: series([3, 4], correlation=[[1]]), "matrix of 2 by 2"),
        (lambda: cut_sets({"weld": 3}, [["wled"]], correlation=0), "did you mean 'weld'"),
        (lambda: parallel([], correlation=0), "components is empty"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(sm.InputError, match=message):
        call()
