"""The distributions of random variables."""

from seamargin.reliability.distributions.base import Distribution
from seamargin.reliability.distributions.common import Exponential, Lognormal, Normal, Uniform
from seamargin.reliability.distributions.extremes import Frechet, Gumbel, Weibull
from seamargin.reliability.distributions.foreign import as_distribution
from seamargin.reliability.distributions.gamma import Gamma
from seamargin.reliability.distributions.truncated import Truncated

__all__ = [
    "Distribution",
    "Exponential",
    "Frechet",
    "Gamma",
    "Gumbel",
    "Lognormal",
    "Normal",
    "Truncated",
    "Uniform",
    "Weibull",
    "as_distribution",
]
