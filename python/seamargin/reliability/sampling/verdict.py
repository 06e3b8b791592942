"""What must be said about an estimate before it is given as an answer."""

import math

from seamargin.errors import AnalysisError
from seamargin.reliability.sampling.independent import FEWEST_FAILURES
from seamargin.reliability.sampling.sampler import Estimate, Sampler

# The share of pf that undefined points on the safe side may have without mattering.
_IMMATERIAL = 0.01


def warnings_for(estimate: Estimate, sampler: Sampler) -> list[str]:
    """Raises AnalysisError if the estimate is no answer at all."""
    if not estimate.samples:
        raise AnalysisError(f"no calls were left for sampling out of {sampler.budget}: raise max_calls")
    if estimate.pf == 0:
        return [_nothing_failed(estimate, sampler)]
    warnings = [*estimate.warnings, *_undefined(estimate, sampler)]
    if estimate.pf == 1 and estimate.method == "monte-carlo":
        warnings.append(
            f"all {estimate.samples} samples failed, which shows only that 1 - pf is below "
            f"{_bound(estimate.samples):.2g}, with 95% confidence"
        )
    elif estimate.failures < FEWEST_FAILURES:
        warnings.append(f"only {estimate.failures} samples failed, so pf and its c.o.v. are both rough")
    if estimate.cov > sampler.target_cov > 0:
        warnings.append(
            f"the budget of {sampler.budget} calls ended with a c.o.v. of {estimate.cov:.1%}, above the "
            f"target of {sampler.target_cov:.1%}: raise max_calls"
        )
    return warnings


def _bound(samples: int) -> float:
    return -math.expm1(math.log(0.05) / samples)


def _nothing_failed(estimate: Estimate, sampler: Sampler) -> str:
    if estimate.failures:
        raise AnalysisError("the failures that were found are too unlikely for pf to be held in a float")
    if estimate.method == "importance-sampling":
        raise AnalysisError(
            f"none of {estimate.samples} samples about the most likely points failed: the region of failure "
            "is too thin to sample, or max_calls is too small"
        )
    samples = estimate.samples * (sampler.population if estimate.method == "subset-simulation" else 1)
    return (
        f"no failure was seen in {samples} independent samples, so pf is given as 0, but is known only to be "
        f"below {_bound(samples):.2g}, with 95% confidence"
    )


def _undefined(estimate: Estimate, sampler: Sampler) -> list[str]:
    warnings = []
    if estimate.stray > 0 and sampler.stray_point is not None:
        if estimate.stray > _IMMATERIAL * estimate.pf:
            raise sampler.limit_state.undefined(sampler.stray_point)
        warnings.append(
            f"the limit state is undefined with a probability of about {estimate.stray:.2g}, next to safe "
            f"points; that is counted as failure, and is under {_IMMATERIAL:.0%} of pf"
        )
    if estimate.beyond > 0:
        warnings.append(
            f"the limit state is undefined with a probability of about {estimate.beyond:.2g}, on the far "
            "side of the region of failure; that is counted as failure"
        )
    return warnings
