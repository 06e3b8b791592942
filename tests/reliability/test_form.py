import json
import math
import pickle

import numpy as np
import pytest
from scipy import integrate, stats

import seamargin as sm

UNIT = sm.Normal(0, std=1)
PLANE = {"x": UNIT, "y": UNIT}
R_S = {"R": sm.Lognormal(3, cov=0.18), "S": sm.Lognormal(1, cov=0.3)}


@pytest.mark.parametrize("rho", [0, 0.5, -0.6])
@pytest.mark.parametrize("g", ["R - S", "log(R / S)", lambda R, S: math.sqrt(R) - math.sqrt(S)])
def test_lognormal_margin_in_any_form(g, rho):
    r, s = math.log(1 + 0.18**2), math.log(1 + 0.3**2)
    exact = (math.log(3) - r / 2 + s / 2) / math.sqrt(r + s - 2 * math.log(1 + rho * 0.18 * 0.3))
    result = sm.form(g, R_S, correlations={("R", "S"): rho})
    assert result.beta == pytest.approx(exact, abs=1e-6)
    assert result.pf == pytest.approx(stats.norm.sf(exact), rel=1e-5)
    assert result.design_point["R"] == pytest.approx(result.design_point["S"], rel=1e-5)
    assert result.alpha["S"] > 0
    assert result.warnings == ()
    assert pickle.loads(pickle.dumps(result)) == result
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("order", ["abc", "cba"])
def test_importance_of_correlated_variables_ignores_their_order(order):
    stds = {"a": 1, "b": 2, "c": 3}
    variables = {name: sm.Normal(0, std=stds[name]) for name in order}
    result = sm.form("12 - a - b - c", variables, correlations={("a", "c"): 0.7})
    assert result.importance == pytest.approx({name: std**2 / 14 for name, std in stds.items()}, abs=1e-5)


@pytest.mark.parametrize("correlations", [None, {("R", "W"): 0.4, ("S", "W"): -0.3}])
@pytest.mark.parametrize("k", [1.2, 4.0])
def test_sensitivities_against_repeated_analyses(correlations, k):
    variables = {
        "R": sm.Lognormal(4, cov=0.2),
        "S": sm.Gumbel(1, cov=0.3),
        "W": sm.Weibull(1, cov=0.2),
        "k": k,
    }

    def analysed(**changes):
        return sm.form("R - k * S - W**2", variables | changes, correlations=correlations)

    found, step = analysed().sensitivities, 1e-3
    for name in "RSW":
        old = variables[name]
        for moment, (mean, std) in {"mean": (step, 0), "std": (0, step)}.items():
            up, down = (old.with_moments(old.mean + way * mean, old.std + way * std) for way in (1, -1))
            slope = (analysed(**{name: up}).beta - analysed(**{name: down}).beta) / (2 * step)
            assert found[name][moment] == pytest.approx(slope, rel=2e-3, abs=2e-4)
    slope = (analysed(k=k + step).beta - analysed(k=k - step).beta) / (2 * step)
    assert found["k"]["value"] == pytest.approx(slope, rel=1e-3)


def test_calls_are_counted():
    seen = []
    result = sm.form(lambda R, S, k: seen.append(R) or R - k * S, R_S | {"k": 1.0}, vectorised=False)
    assert result.calls == len(seen)


def test_own_gradient_saves_calls():
    plain = sm.form("R - S", R_S)
    given = sm.form("R - S", R_S, gradient=lambda R, S: {"R": 1, "S": -1})
    assert given.beta == pytest.approx(plain.beta)
    assert given.calls < plain.calls
    assert given.warnings == ()


def test_wrong_gradient_does_not_give_a_wrong_beta():
    result = sm.form("R - S", R_S, gradient=lambda R, S: {"R": 1, "S": -0.5})
    assert result.beta == pytest.approx(sm.form("R - S", R_S).beta, abs=1e-3)
    assert "gradient" in result.warnings[0]


@pytest.mark.parametrize("side", [1, -1])
def test_two_regions(side):
    g = f"{side} * min(3 - x, 3.1 + x)"
    assert "another design point" in sm.form(g, PLANE).warnings[0]
    both = sm.form(g, PLANE, design_points=2)
    assert side * both.beta == pytest.approx(stats.norm.isf(stats.norm.sf(3) + stats.norm.sf(3.1)))
    assert both.warnings == ()


def test_a_probe_finds_the_nearer_point():
    result = sm.form("min(8 - x**2 - y, 6 - x/5 - y)", PLANE)
    assert result.beta == pytest.approx(math.sqrt(7.75))
    assert result.warnings


@pytest.mark.parametrize(
    ("g", "words"),
    [
        ("3 - y + x**2", "strongly curved"),
        ("9 - x**2 - y**2", "strongly curved"),
        ("2 - y + 256 * x**4", "too high"),
        ("(y - 2) * (y - 2.3)", "changes sign again"),
        ("max(2 - x, 2 - y)", "corner"),
        ("3 - y + 0 * sqrt(2 + x)", "takes no account"),
    ],
)
def test_warnings(g, words):
    assert any(words in warning for warning in sm.form(g, PLANE).warnings)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"start": {"Q": 1}}, "unknown random variable 'Q'"),
        ({"start": {"R": -1}}, "R = -1 is outside"),
        ({"start": [1, 2]}, "start must map"),
        ({"design_points": 0}, "design_points"),
        ({"max_iterations": 1.5}, "max_iterations"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(sm.InputError, match=words):
        sm.form("R - S", R_S, **options)


def test_undefined_at_the_medians():
    with pytest.raises(sm.AnalysisError, match="R = "):
        sm.form("sqrt(S - R)", R_S)


@pytest.mark.parametrize("curvature", [-0.1, 0.0, 0.2, 0.6])
def test_sorm_on_a_parabola(curvature):
    g = f"3 - (x + y)/sqrt(2) + {curvature} * (x - y)**2 / 4"
    exact = integrate.quad(lambda v: stats.norm.pdf(v) * stats.norm.sf(3 + curvature * v**2 / 2), -12, 12)[0]
    tail, hazard = stats.norm.sf(3), stats.norm.pdf(3) / stats.norm.sf(3)
    result = sm.sorm(g, PLANE)
    assert result.curvatures == pytest.approx([curvature], abs=1e-5)
    assert result.sorm["breitung"] == pytest.approx(tail / math.sqrt(1 + 3 * curvature), rel=1e-4)
    assert result.sorm["hohenbichler"] == pytest.approx(tail / math.sqrt(1 + hazard * curvature), rel=1e-4)
    assert result.pf == result.sorm["tvedt"] == pytest.approx(exact, rel=0.01)
    assert result.form.ratio == pytest.approx(tail / result.pf)
    assert result.warnings == ()
    mirrored = sm.sorm(f"-({g})", PLANE)
    assert mirrored.beta == pytest.approx(-result.beta)
    assert mirrored.curvatures == pytest.approx([-curvature], abs=1e-5)


def test_sorm_finds_principal_curvatures_off_the_axes():
    turn = np.linalg.qr(np.random.default_rng(3).standard_normal((4, 4)))[0]

    def g(a, b, c, d):
        v = turn @ [a, b, c, d]
        return 3 - v[0] + np.array([0.3, -0.1, 0.05]) @ v[1:] ** 2 / 2

    assert sm.sorm(g, dict.fromkeys("abcd", UNIT)).curvatures == pytest.approx([-0.1, 0.05, 0.3], abs=1e-5)


def test_sorm_of_one_variable_is_exact():
    assert sm.sorm("3 - x", {"x": UNIT}).beta == pytest.approx(3)


def test_sorm_says_where_it_does_not_apply():
    result = sm.sorm("3 - y - 0.14 * x**2", PLANE)
    assert result.sorm["tvedt"] is None
    assert any("Tvedt" in warning for warning in result.warnings)
    assert "paraboloid" in sm.sorm("2 - y + 256 * x**4", PLANE).warnings[0]
    with pytest.raises(sm.AnalysisError, match="no SORM formula"):
        sm.sorm("9 - x**2 - y**2", PLANE)
    with pytest.raises(sm.AnalysisError, match="corner"):
        sm.sorm("max(2 - x, 2 - y)", PLANE)
