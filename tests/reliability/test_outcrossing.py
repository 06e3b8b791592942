"""The outcrossing engine against Rice's formula, quadrature and simulated time series."""

import numpy as np
import pytest
from scipy import special

import seamargin as sm
from seamargin.reliability.outcrossing import analysis, naming
from seamargin.reliability.outcrossing.margin import Margin
from seamargin.reliability.outcrossing.rates import States
from seamargin.reliability.outcrossing.results import Pulses
from seamargin.reliability.outcrossing.sampling import Problem

YEAR = 31_536_000.0
STD = np.array([0.5, 1.0, 1.5, 2.0])
OMEGA = np.array([1.0, 0.8, 0.7, 0.6])
TIME = np.array([0.6, 0.35, 0.049, 0.001])


def in_proportion(shape):
    """Processes that are fixed combinations of independent ones with STD and OMEGA."""
    covariance = STD[:, None, None] ** 2 * np.array(shape, dtype=float)
    return States(TIME, covariance, 0 * covariance, covariance * OMEGA[:, None, None] ** 2)


ONE = in_proportion([[1]])


def solve(g, variables, states=ONE, duration=YEAR, pulses=None, correlations=None, **options):
    joint, lasting = naming.lasting_first(variables, correlations, pulses)
    margin = Margin(g, joint, "xyz"[: states.covariance.shape[1]], None)
    count = pulses.count if pulses else 1
    defaults = {
        "sample": True,
        "seed": 0,
        "target_cov": 0.01,
        "max_calls": 10**6,
        "progress": lambda *_: None,
    }
    return analysis.analyse(Problem(margin, states, duration / count, count, lasting), **defaults | options)


def rice(level):
    return np.exp(-((np.asarray(level)[..., None] / STD) ** 2) / 2) @ (TIME * OMEGA) / (2 * np.pi)


def by_quadrature(rate, count=1):
    """For a rate that depends on one lasting standard normal variable and one of the pulses."""
    u = np.linspace(-8, 8, 641)
    weights = np.exp(-(u**2) / 2) / np.exp(-(u**2) / 2).sum()
    one = -np.expm1(-rate(u[:, None], u[None]) * YEAR / count) @ weights
    return (1 - (1 - one) ** count) @ weights


@pytest.mark.parametrize(
    ("g", "sides"), [("12 - x", 1), ("12 + x", 1), ("12 - abs(x)", 2), ("1 - (x / 12)**2", 2)]
)
def test_the_rate_is_rices(g, sides):
    answer = solve(g, {})
    assert answer.rate == pytest.approx(sides * rice(12), rel=2e-3)
    assert answer.pf == pytest.approx(-np.expm1(-sides * rice(12) * YEAR), rel=2e-3)
    assert answer.shares[-1] == pytest.approx(1, abs=1e-3)


def test_the_bound_is_the_mean_number_of_crossings():
    answer = solve("9.5 - x", {}, duration=1e8 / 1.5)
    crossings = rice(9.5) * 1e8 / 1.5
    assert (answer.pf, answer.bound) == pytest.approx((1 - np.exp(-crossings), crossings), rel=1e-4)


def test_a_short_time_leaves_the_chance_of_starting_outside():
    assert solve("4 - x", {}, duration=1e-9).pf == pytest.approx(TIME @ special.ndtr(-4 / STD), rel=1e-3)


def test_clumps_follow_vanmarcke():
    one = np.ones((1, 1, 1))
    states = States(np.ones(1), one, 0 * one, one, np.sqrt(1 - 0.1**2) * one)
    answer = solve("4 - x", {}, states, duration=1000)
    rate = np.exp(-8) / (2 * np.pi) * (1 - np.exp(-np.sqrt(2 * np.pi) * 0.1**1.2 * 4)) / (1 - np.exp(-8))
    assert answer.narrow_band == pytest.approx(1 - special.ndtr(4) * np.exp(-1000 * rate), rel=1e-3)


@pytest.mark.parametrize(
    ("shape", "g", "std"),
    [
        ([[1, 2], [2, 4]], "36 - x - y", 3),
        ([[1, -1], [-1, 1]], "12 - 2 * x - y", 1),
        ([[1, 0], [0, 0]], "12 - x - y", 1),
        ([[1, 0, 1], [0, 1, 1], [1, 1, 2]], "60 - 2 * x - 3 * y - z", 5),
        ([[1, 2e9], [2e9, 4e18]], "36 - x - y / 1e9", 3),
    ],
)
def test_singular_covariances(shape, g, std):
    answer = solve(g, {}, in_proportion(shape))
    assert answer.pf == pytest.approx(-np.expm1(-rice(float(g.split()[0]) / std) * YEAR), rel=1e-3)


@pytest.mark.parametrize("count", [1, 12, 1000])
@pytest.mark.parametrize("spread", [0.5, 3.0])
@pytest.mark.parametrize("g", ["R - S - x", lambda R, S, x: R - S - x])
def test_pulses_against_quadrature(g, count, spread):
    strength = sm.Lognormal(22 + 2 * spread, cov=0.1)
    pulses = Pulses(count=count, variables=["S"])
    answer = solve(g, {"S": sm.Normal(3, std=spread), "R": strength}, pulses=pulses)
    exact = by_quadrature(lambda r, s: rice(np.maximum(strength.from_standard(r) - 3 - spread * s, 0)), count)
    assert answer.pf == pytest.approx(exact, rel=0.04)
    assert answer.first_order == pytest.approx(exact, rel=0.4)
    assert answer.bound >= answer.pf
    assert not answer.warnings


@pytest.mark.parametrize("mean", [0.0, 0.3])
def test_sagging_and_hogging_have_a_design_point_each(mean):
    variables = {"R": sm.Normal(20, std=1), "S": sm.Normal(mean, std=2.5)}
    answer = solve("R - abs(S + x)", variables, pulses=Pulses(count=4, variables=["S"]))
    exact = by_quadrature(
        lambda r, s: sum(rice(np.maximum(20 + r + k * (mean + 2.5 * s), 0)) for k in (1, -1)), 4
    )
    assert len(answer.designs) == 2
    assert answer.pf == pytest.approx(exact, rel=0.04)


@pytest.mark.parametrize(
    ("g", "level"),
    [
        ("20 + a - 2.5 * abs(b)", lambda a, b: 20 + a - 2.5 * abs(b)),
        ("24 + a - b**2", lambda a, b: 24 + a - b**2),
        ("min(20 + 2 * a, 23 + 3 * b)", lambda a, b: np.minimum(20 + 2 * a, 23 + 3 * b)),
        ("min(13 + 0.2 * a, 26 + 4 * b)", lambda a, b: np.minimum(13 + 0.2 * a, 26 + 4 * b)),
    ],
)
def test_regions_of_the_variables_that_a_descent_misses(g, level):
    variables = {"a": sm.Normal(0, std=1), "b": sm.Normal(0, std=1)}
    exact = by_quadrature(lambda a, b: rice(np.maximum(level(a, b), 0)))
    assert solve(f"{g} - x", variables).pf == pytest.approx(exact, rel=0.04)
    assert solve(lambda a, b, x: level(a, b) - x, variables).pf == pytest.approx(exact, rel=0.06)


def test_waves_that_hardly_matter_leave_the_static_probability():
    answer = solve("R - S - x / 1e4", {"R": sm.Normal(20, std=3), "S": sm.Normal(5, std=4)})
    assert answer.pf == pytest.approx(special.ndtr(-3), rel=0.03)


def test_a_pulse_is_drawn_given_the_variables_that_last():
    variables = {"S": sm.Normal(3, std=2), "R": sm.Normal(24, std=2)}
    answer = solve(
        "R - S - x", variables, pulses=Pulses(count=20, variables="S"), correlations={("R", "S"): -0.6}
    )
    exact = by_quadrature(lambda r, s: rice(np.maximum(21 + 2 * r - 2 * (-0.6 * r + 0.8 * s), 0)), 20)
    assert answer.pf == pytest.approx(exact, rel=0.04)


def test_a_circle_which_has_no_single_design_point():
    answer = solve("12 - sqrt(x**2 + y**2)", {}, in_proportion(np.eye(2)))
    rate = np.sum(TIME * OMEGA / np.sqrt(2 * np.pi) * 12 / STD * np.exp(-((12 / STD) ** 2) / 2))
    assert answer.pf == pytest.approx(-np.expm1(-rate * YEAR), rel=0.04)


def test_seas_that_excite_different_processes():
    covariance = np.array([np.diag([4.0, 0.0]), np.diag([0.0, 9.0])])
    states = States(np.array([0.5, 0.5]), covariance, 0 * covariance, covariance)
    answer = solve("min(10 - x, 15 + y)", {}, states, duration=1e4)
    assert answer.pf == pytest.approx(-np.expm1(-1e4 * np.exp(-12.5) / (2 * np.pi)), rel=2e-3)
    assert answer.shares == pytest.approx([0.5, 0.5])


@pytest.mark.parametrize(
    "g", [lambda x, y: 9 - (x - 0.3) ** 2 - 0.6 * y**2 + 0.3 * x * y, lambda x, y: 2.7 - x + 0.25 * y**2]
)
def test_a_nonlinear_pair_against_simulated_time_series(g):
    rng, size, step = np.random.default_rng(1), 2**21, 0.15
    omega = 2 * np.pi * np.fft.rfftfreq(size, step)
    energy = np.exp(-(((omega - 0.8) / 0.25) ** 2))
    energy /= energy.sum()
    transfer = np.array([np.ones_like(omega), omega / 0.8 * np.exp(2j * omega)])
    waves = np.sqrt(2 * energy) * np.exp(2j * np.pi * rng.random(len(omega)))
    margin = g(*np.fft.irfft(transfer * waves, size) * size / 2)
    crossings = np.sum((margin[:-1] > 0) & (margin[1:] <= 0))

    def moment(weight):
        return ((transfer * energy) @ (transfer * weight).conj().T).real[None]

    states = States(np.ones(1), moment(1), moment(1j * omega), moment(omega**2))
    answer = solve(g, {}, states, duration=10)
    assert answer.rate * answer.surface_factor == pytest.approx(
        crossings / size / step, rel=4 / np.sqrt(crossings)
    )


@pytest.mark.parametrize(
    ("g", "cause"),
    [("x - 12", "calm water"), ("12 + x**2", "no size"), ("sqrt(4 - x) + 1", "undefined at x")],
)
def test_no_answer_names_its_cause(g, cause):
    with pytest.raises(sm.AnalysisError, match=cause):
        solve(g, {})


@pytest.mark.parametrize("method", ["auto", "form"])
def test_certain_failure_has_a_finite_beta_and_a_warning(method):
    wave = sm.TransferFunction.from_function(lambda frequency, heading: 1 + 0j * (frequency + heading))
    sea = sm.Sea(scatter=sm.ScatterDiagram(hs=8, tz=9))
    result = sm.outcrossing(
        "r - x", {"r": sm.Normal(4, std=0.3)}, processes={"x": wave}, sea=sea, duration=YEAR, method=method
    )
    assert result.pf == 1 == pytest.approx(special.ndtr(-result.beta))
    assert np.isfinite([result.beta, result.form.beta]).all()
    assert any("failure is certain" in warning for warning in result.warnings)
