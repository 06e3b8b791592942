"""The distributions of random variables."""

from seamargin import _checks
from seamargin.errors import InputError


class Distribution:
    """The distribution of one random variable."""

    mean: float
    std: float

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.mean:g}, std={self.std:g})"


class Normal(Distribution):
    """A normal variable. Give its `std`, or its `cov`, which is relative to |mean|."""

    def __init__(self, mean: float, *, std: float | None = None, cov: float | None = None) -> None:
        self.mean = _checks.finite(mean, "mean")
        if (std is None) == (cov is None):
            raise InputError("give either std or cov")
        if std is None and self.mean == 0:
            raise InputError("cov means nothing when the mean is 0: give std")
        if std is None:
            self.std = _checks.non_negative(cov, "cov") * abs(self.mean)
        else:
            self.std = _checks.non_negative(std, "std")
