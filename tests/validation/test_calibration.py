"""The partial factors of Assakkaf et al. for unstiffened panels, and closed forms."""

import math

import pytest

import seamargin as sm
from seamargin.reliability import calibrate_over, strength_factor

STRENGTH = sm.Lognormal(2, cov=0.18)
ONE = "R - SW - WD", {"R": STRENGTH, "SW": sm.Normal(0.2, cov=0.15), "WD": sm.Weibull(1, cov=0.25)}
TWO = (
    "R - SW - W - 0.7 * D",
    {
        "R": STRENGTH,
        "SW": sm.Normal(0.3, cov=0.15),
        "W": sm.Gumbel(1, cov=0.15),
        "D": sm.Gumbel(0.3, cov=0.25),
    },
)


# The last mean is misprinted as 2.17. The table holds to about 0.02.
@pytest.mark.parametrize(
    ("beta", "mean", "factors"),
    [(3.0, 2.56, [0.64, 1.04, 1.43]), (3.5, 2.85, [0.59, 1.04, 1.47]), (4.0, 3.16, [0.54, 1.05, 1.50])],
)
def test_table_15(beta, mean, factors):
    result = sm.calibrate(*ONE, target_beta=beta, solve_for="R")
    assert [result.mean, *result.factors.values()] == pytest.approx([mean, *factors], abs=0.02)


# The last mean is misprinted as 3.46. Table 21 prints 0.71, 0.68 and 0.68, which its own load factors and
# Table 20's means do not give.
@pytest.mark.parametrize(
    ("beta", "mean", "factors", "wave", "phi"),
    [
        (3.0, 2.87, [0.65, 1.05, 1.33, 1.05], 1.40, 0.68),
        (3.5, 3.23, [0.62, 1.05, 1.45, 1.06], 1.55, 0.65),
        (4.0, 3.64, [0.59, 1.05, 1.59, 1.06], 1.70, 0.62),
    ],
)
def test_tables_20_and_21(beta, mean, factors, wave, phi):
    result = sm.calibrate(*TWO, target_beta=beta, solve_for="R", bias={"R": 1.16})
    assert [result.mean, *result.factors.values()] == pytest.approx([mean, *factors], abs=0.01)
    assert result.beta == pytest.approx(beta, abs=1e-6)
    assert result.nominal_factors == pytest.approx({"R": 1.16 * result.factors["R"]})
    loads = {"SW": 1.05, "W": wave, "D": 1.1}
    on_mean = strength_factor(TWO[0], result, loads)
    assert on_mean == pytest.approx(phi, abs=0.005)
    assert strength_factor(TWO[0], result, loads, on="nominal") == pytest.approx(1.16 * on_mean)


@pytest.mark.parametrize("guess", [1e-3, 1, 1e4])
@pytest.mark.parametrize("target", [-1, 0, 3.5])
def test_lognormal_closed_form_from_any_guess(guess, target):
    variables = {"R": sm.Lognormal(guess, cov=0.1), "S": sm.Lognormal(1, cov=0.3)}
    r, s = math.log(1.01), math.log(1.09)
    result = sm.calibrate("R - S", variables, target_beta=target, solve_for="R", nominal={"R": 0.8 * guess})
    assert result.mean == pytest.approx(math.exp(target * math.sqrt(r + s) + r / 2 - s / 2), rel=1e-6)
    assert result.nominal["R"] == pytest.approx(0.8 * result.mean)


@pytest.mark.parametrize("name", ["S", "t"])
def test_a_load_or_a_constant(name):
    variables = {"R": STRENGTH, "S": sm.Gumbel(1, cov=0.2), "t": 1.0}
    options = {"correlations": {("R", "S"): 0.3}}
    mean = sm.calibrate("R * t**2 - S", variables, target_beta=4, solve_for=name, **options).mean
    variables[name] = sm.Gumbel(mean, cov=0.2) if name == "S" else mean
    assert sm.form("R * t**2 - S", variables, **options).beta == pytest.approx(4, abs=1e-6)


def test_ranges_of_load_ratios():
    ratios = {"SW": [0.2, 0.3, 0.4], "D": [0.25, 0.3]}
    results = calibrate_over(*TWO, means=ratios, target_beta=[3, 4], solve_for="R")
    assert [(each.target_beta, each.means["SW"], each.means["D"]) for each in results] == [
        (beta, still, dynamic) for beta in (3, 4) for still in ratios["SW"] for dynamic in ratios["D"]
    ]
    assert [results[3].mean, results[9].mean] == pytest.approx([2.87, 3.64], abs=0.01)
    lighter = TWO[1] | {"SW": sm.Normal(0.2, cov=0.15), "D": sm.Gumbel(0.25, cov=0.25)}
    assert results[0].mean == pytest.approx(sm.calibrate(TWO[0], lighter, target_beta=3, solve_for="R").mean)


def test_a_target_beyond_reach():
    # A normal strength with a c.o.v. of 0.3 is negative at 3.33 standard deviations, whatever its mean.
    with pytest.raises(sm.AnalysisError, match=r"beta - 4 does not reach 0.* -0\.6667"):
        sm.calibrate(ONE[0], ONE[1] | {"R": sm.Normal(2, cov=0.3)}, target_beta=4, solve_for="R")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"solve_for": "r"}, "did you mean 'R'"),
        ({"target_beta": math.nan}, "target_beta"),
        ({"nominal": {"R": 0}}, "must not be 0"),
        ({"bias": {"Q": 1}}, "unknown variable 'Q'"),
        ({"bias": {"R": 1}, "nominal": {"R": 1}}, "both"),
    ],
)
def test_bad_input(options, words):
    with pytest.raises(sm.InputError, match=words):
        sm.calibrate(*ONE, **{"target_beta": 3, "solve_for": "R"} | options)
