"""The default method on the 26 problems of TNO's black-box reliability challenge."""

import pytest

import seamargin as sm
from validation.benchmark_problems import PROBLEMS


@pytest.mark.parametrize("name", PROBLEMS)
def test_auto_is_within_15_percent(name):
    limit_state, variables, pf = PROBLEMS[name]
    result = sm.failure_probability(limit_state, variables)
    assert result.pf == pytest.approx(pf, rel=0.15)
    assert result.method == "form" or result.cov <= 0.03
