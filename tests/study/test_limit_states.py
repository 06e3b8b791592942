import io
import math

import pytest
from scipy import stats

import seamargin as sm
from seamargin.report.text import render

MARGIN = {
    "analysis": "reliability",
    "limit_state": "R - S",
    "method": "form",
    "variables": {
        "R": {"distribution": "normal", "mean": 10, "cov": 0.1},
        "S": {"distribution": "normal", "mean": 6, "std": 1},
    },
}


@pytest.mark.parametrize(
    ("name", "parameters", "twin"),
    [
        ("normal", {"mean": 1, "std": 1, "lower": 0}, stats.truncnorm(-1, math.inf, 1)),
        ("lognormal", {"log_mean": 0, "log_std": 0.5}, stats.lognorm(0.5)),
        ("gumbel", {"location": 1, "scale": 0.5}, stats.gumbel_r(1, 0.5)),
        ("weibull", {"shape": 2, "scale": 1.5}, stats.weibull_min(2, 0, 1.5)),
        ("frechet", {"shape": 3, "scale": 1}, stats.invweibull(3)),
        ("uniform", {"lower": 1, "upper": 3.5}, stats.uniform(1, 2.5)),
        ("uniform", {"mean": 2, "std": 1}, stats.uniform(2 - 3**0.5, 12**0.5)),
        ("exponential", {"mean": 1.5, "std": 1, "upper": 4.5}, stats.truncexpon(4, 0.5)),
        ("gamma", {"mean": 2, "cov": 0.5}, stats.gamma(4, 0, 0.5)),
    ],
)
def test_every_distribution_can_be_written(name, parameters, twin):
    study = MARGIN | {"variables": {"R": 3, "S": {"distribution": name, **parameters}}}
    assert sm.run(study).pf == pytest.approx(twin.sf(3), rel=1e-4)


def test_correlations_reach_the_analysis_and_the_report_shows_the_answer():
    result = sm.run(MARGIN | {"correlations": [{"between": ["R", "S"], "rho": 0.5}]})
    assert result.beta == pytest.approx(4)
    assert "3.167e-05" in render(result, io.StringIO())


def test_options_reach_the_sampler():
    study = MARGIN | {"method": "monte_carlo", "target_cov": 0.2, "max_calls": 100_000}
    first, second = sm.run(study), sm.run(study | {"seed": 1})
    assert first.method == "monte-carlo"
    assert first.calls <= 100_000
    assert first.pf != second.pf


def test_calibration_gives_factors_on_nominal_values():
    result = sm.run(
        MARGIN | {"analysis": "calibration", "target_beta": 3, "solve_for": "R", "nominal": {"S": 7}}
    )
    assert (result.mean - 6) / math.hypot(0.1 * result.mean, 1) == pytest.approx(3, abs=1e-4)
    assert f"{result.design_point['S'] / 7:.3f}" in render(result, io.StringIO())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"method": "montecarlo"}, "method must be .* did you mean 'monte-carlo'"),
        ({"limit_state": "R - s"}, "limit_state: unknown variable 's'; did you mean 'S'"),
        (
            {"variables": {"R": {"distribution": "gumbel", "mean": 1, "std": -1}}},
            r"variables\.R\.std must not",
        ),
        (
            {"variables": {"R": {"distribution": "gumbel", "shape": 1}}},
            r"variables\.R\.shape is an unknown key",
        ),
        ({"variables": {"R": {"distribution": "weibull", "shape": 1}}}, r"variables\.R: give either"),
        ({"variables": {"R": {"distribution": "gumble"}}}, "did you mean 'gumbel'"),
        ({"correlations": [{"between": ["R", "T"], "rho": 0.5}]}, "between: unknown variable 'T'"),
        ({"correlations": [{"between": ["R", "S"], "rho": 0.5}] * 2}, "already have a correlation"),
    ],
)
def test_bad_input_names_the_key(change, message):
    with pytest.raises(sm.InputError, match=message):
        sm.run(MARGIN | change)
