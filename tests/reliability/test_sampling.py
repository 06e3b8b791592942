import math

import numpy as np
import pytest
from scipy.special import ndtr

import seamargin as sm

SAMPLERS = ["monte-carlo", "importance-sampling", "subset-simulation"]
TWO_SIDES, TWO_SIDES_PF = "min(2.5 - x0, 2.7 + x0) + 0*x1", ndtr(-2.5) + ndtr(-2.7)


def standard(count):
    return {f"x{k}": sm.Normal(0, std=1) for k in range(count)}


@pytest.mark.parametrize("method", [*SAMPLERS, "auto"])
def test_the_cov_is_true(method):
    results = [
        sm.failure_probability(
            TWO_SIDES, standard(2), method=method, seed=seed, target_cov=0.1, max_calls=50_000
        )
        for seed in range(40)
    ]
    errors = np.array([(result.pf - TWO_SIDES_PF) / (result.pf * result.cov) for result in results])
    assert np.mean(np.abs(errors) < 1.96) >= 0.85
    assert 0.7 < errors.std() < 1.3


@pytest.mark.parametrize("method", [*SAMPLERS, "auto"])
def test_the_seed_fixes_the_result_and_the_budget_holds(method):
    first, again, other = (
        sm.failure_probability(
            TWO_SIDES, standard(2), method=method, seed=seed, target_cov=1e-3, max_calls=9000
        )
        for seed in (1, 1, 2)
    )
    assert first == again
    assert first.pf != other.pf
    assert first.calls <= 9000
    assert any("budget of 9000 calls" in warning for warning in first.warnings)


def test_auto_keeps_form_only_where_the_samples_confirm_it():
    plane = sm.failure_probability("4 - (x0 + x1)/sqrt(2)", standard(2))
    assert (plane.method, plane.beta, plane.warnings) == ("form", pytest.approx(4), ())
    both = sm.failure_probability("min(4 - x0, 4 + x1)", standard(2))
    assert (both.method, len(both.design_points)) == ("importance-sampling", 2)
    assert both.form.ratio == pytest.approx(0.5, rel=0.1)


def test_auto_finds_a_nearer_region_that_the_slope_hides():
    steep = f"1000*(4.5 - ({' + '.join(f'x{k}' for k in range(1, 10))})/3)"
    result = sm.failure_probability(f"min(5 - x0, {steep})", standard(10))
    assert result.pf == pytest.approx(ndtr(-5) + ndtr(-4.5), rel=0.1)
    assert result.design_points[0].beta == pytest.approx(4.5)


def test_auto_needs_no_slope():
    result = sm.failure_probability(lambda x0, x1: np.where(x0 + x1 > 7, -1.0, 1.0), standard(2))
    assert result.pf == pytest.approx(ndtr(-7 / math.sqrt(2)), rel=0.1)


def test_a_scalar_function_has_a_smaller_budget():
    result = sm.failure_probability(lambda x0: math.exp(4.5 - x0) - 1, standard(1), method="monte-carlo")
    assert result.calls == 100_000


@pytest.mark.parametrize("method", ["monte-carlo", "subset-simulation", "auto"])
def test_no_failure_comes_with_its_bound(method):
    variables = {"R": sm.Uniform(lower=2, upper=3), "S": sm.Uniform(lower=0, upper=1)}
    result = sm.failure_probability("R - S", variables, method=method, max_calls=50_000)
    assert result.pf == 0
    assert "known only to be below" in result.warnings[0]


@pytest.mark.parametrize("method", [*SAMPLERS, "auto"])
def test_an_undefined_region(method):
    beyond = sm.failure_probability("sqrt(3 + x0) - 0.5", standard(1), method=method, target_cov=0.04)
    assert beyond.pf == pytest.approx(ndtr(-2.75), rel=0.15)
    assert any("far side" in warning for warning in beyond.warnings)
    with pytest.raises(sm.AnalysisError, match=r"undefined at x0 = -2|undefined at .*, x0 = -2"):
        sm.failure_probability("3 - x1 + 0*sqrt(2 + x0)", standard(2), method=method, max_calls=50_000)


@pytest.mark.parametrize(
    "option", [{"method": "montecarlo"}, {"seed": -1}, {"target_cov": 3}, {"max_calls": 0}]
)
def test_bad_options_are_named(option):
    with pytest.raises(sm.InputError, match=next(iter(option))):
        sm.failure_probability("3 - x0", standard(1), **option)
