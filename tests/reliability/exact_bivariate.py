"""The bivariate normal in mpmath, by a formula that the package does not use, and hard points for it."""

import math

import mpmath as mp
import numpy as np
from numpy.typing import NDArray

from seamargin.reference import probability as reference
from seamargin.reliability.bivariate import bivariate_normal_cdf

REGIONS = ("body", "tail", "deep", "near_plus_one", "near_minus_one", "near_zero", "near_seams")


def exact_cdf(h: float, k: float, rho: float) -> float:
    """The value at rho = -1 plus the integral of the density over the correlation, for |rho| < 1."""
    with mp.workdps(60):
        strip = max(0, mp.ncdf(min(h, k)) - mp.ncdf(-max(h, k)))
    # In s = artanh(correlation) the integrand is log-concave: exp(-a - b - a exp(-2s) - b exp(2s)) / cosh(s).
    a, b, end = (h + k) ** 2 / 8, (h - k) ** 2 / 8, math.atanh(rho)
    grid = end - np.concatenate([np.geomspace(80, 1e-6, 4000), [0]])
    level = -a * np.exp(-2 * grid) - b * np.exp(2 * grid) - np.log(np.cosh(grid))
    if level.max() < -800:
        return float(strip)
    inside = np.flatnonzero(level > level.max() - 42)
    left, right = grid[max(inside[0] - 1, 0)], grid[min(inside[-1] + 1, grid.size - 1)]
    with mp.workdps(18):

        def scaled(s: mp.mpf) -> mp.mpf:
            t = mp.exp(s)
            return mp.exp(-a / (t * t) - b * t * t - level.max()) / (t + 1 / t)

        panels = mp.linspace(left, right, 3 + int((right - left) / 4))
        integral = mp.quad(scaled, panels, method="gauss-legendre")
        return float(strip + integral * mp.exp(mp.mpf(level.max()) - a - b) / mp.pi)


def hard_points(region: str, count: int, seed: int) -> NDArray[np.float64]:
    """Rows of h, k and rho."""
    rng = np.random.default_rng(seed)

    def small(low: float, high: float) -> NDArray[np.float64]:
        return rng.choice([-1, 1], count) * 10 ** rng.uniform(low, high, count)

    rho = rng.uniform(-1, 1, count)
    if region in ("body", "tail", "deep"):
        low, high = {"body": (-4, 4), "tail": (-10, -2), "deep": (-37, 20)}[region]
        h, k = rng.uniform(low, high, (2, count))
    elif region == "near_zero":
        h, k, rho = small(-22, 0.5), small(-22, 0.5), np.sin(rho * np.pi / 2)
    elif region == "near_seams":
        # Where the methods change: (rho h - k) / sqrt(1 - rho²) near 2 or 3, and rho near -0.999.
        h = small(-2, 1.55)
        rho = np.where(rng.random(count) < 0.5, rho, -0.999 + small(-6, -3.1))
        k = rho * h - (rng.choice([-3, -2, 2, 3], count) + small(-8, 0)) * np.sqrt(1 - rho**2)
    else:
        sign = 1 if region == "near_plus_one" else -1
        gap = np.abs(small(-15.9, -1))
        h = small(-1, 1.55)
        k, rho = sign * h + small(-4, 1.6) * np.sqrt(gap) * (rng.random(count) < 0.9), sign * (1 - gap)
    return np.array([h, k, rho])


def print_largest_errors() -> None:
    for region in REGIONS:
        points = hard_points(region, 600, seed=99)
        exact = np.array([exact_cdf(*point) for point in points.T])
        errors = [
            np.max(np.abs(cdf(*points) - exact) / np.maximum(exact, 1e-300))
            for cdf in (bivariate_normal_cdf, reference.bivariate_normal_cdf)
        ]
        print(f"{region:15} compiled {errors[0]:.0e}  twin {errors[1]:.0e}")


if __name__ == "__main__":
    print_largest_errors()
