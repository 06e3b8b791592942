"""The bivariate normal distribution function."""

import reprlib
from numbers import Real
from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seamargin import _core
from seamargin.errors import InputError

__all__ = ["bivariate_normal_cdf"]

# How far past ±1 a correlation computed from long dot products can be.
_ROUND_OFF = 1e-12
# Points for each compiled call: no broadcast input is copied whole, and Ctrl-C is heard between calls.
_CHUNK = 16_384


@overload
def bivariate_normal_cdf(h: float, k: float, rho: float) -> float: ...
@overload
def bivariate_normal_cdf(h: ArrayLike, k: ArrayLike, rho: ArrayLike) -> NDArray[np.float64]: ...
def bivariate_normal_cdf(h: ArrayLike, k: ArrayLike, rho: ArrayLike) -> float | NDArray[np.float64]:
    """P(U <= h and V <= k) for standard normal U and V with correlation `rho`.

    The arguments broadcast like those of a ufunc, and three scalars give a float. The relative error is
    below 1e-9 for probabilities down to 1e-300. The limits may be infinite, and a NaN gives NaN.

    Raises:
        InputError: `rho` is outside [-1, 1] by more than round-off, an argument is not made of real
            numbers, or the shapes do not broadcast.
    """
    h, k, rho = _real_array("h", h), _real_array("k", k), _real_array("rho", rho)
    _check_correlation(rho)
    if h.ndim == k.ndim == rho.ndim == 0:
        return float(_core.bivariate_normal_cdf(float(h), float(k), float(rho)))
    try:
        probability = np.empty(np.broadcast(h, k, rho).shape)
    except ValueError:
        raise InputError(
            f"h, k and rho have shapes {h.shape}, {k.shape} and {rho.shape}, which do not broadcast together"
        ) from None
    with np.nditer(
        [h, k, rho, probability],
        flags=["external_loop", "buffered", "zerosize_ok"],
        op_flags=[["readonly"], ["readonly"], ["readonly"], ["writeonly"]],
        buffersize=_CHUNK,
    ) as chunks:
        for h_chunk, k_chunk, rho_chunk, result in chunks:
            result[...] = _core.bivariate_normal_cdf_batch(h_chunk, k_chunk, rho_chunk)
    return probability


def _real_array(name: str, value: ArrayLike) -> NDArray[np.float64]:
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked values; fill them with NaN, or leave them out")
    try:
        array = np.asarray(value)
        # A plain cast would turn None into NaN, parse text and drop imaginary parts.
        kind = array.dtype.kind
        if kind in "biuf" or (kind == "O" and all(isinstance(item, Real) for item in array.flat)):
            return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be a real number or an array of them, not {reprlib.repr(value)}")


def _check_correlation(rho: NDArray[np.float64]) -> None:
    outside = np.abs(rho) > 1 + _ROUND_OFF
    if np.count_nonzero(outside):
        index = tuple(np.argwhere(outside)[0])
        place = f"rho[{', '.join(map(str, index))}]" if index else "rho"
        raise InputError(f"{place} is {rho[index]}, but a correlation must lie between -1 and 1")
