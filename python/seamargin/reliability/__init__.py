"""Random variables and probabilities."""

from seamargin.reliability.bivariate import bivariate_normal_cdf
from seamargin.reliability.distributions import Distribution, Normal

__all__ = ["Distribution", "Normal", "bivariate_normal_cdf"]
