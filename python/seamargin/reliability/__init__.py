"""Random variables and probabilities."""

from seamargin.reliability.distributions import Distribution, Normal

__all__ = ["Distribution", "Normal"]
