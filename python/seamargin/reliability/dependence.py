"""Correlated standard normal variables as combinations of independent ones."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from seamargin.errors import InputError

_ROUND_OFF = 1e-10
_MOST_NAMED = 6


def correlation_factor(correlation: NDArray[np.float64], names: Sequence[str]) -> NDArray[np.float64]:
    """L with L Lᵀ = correlation. A variable that the earlier ones fix adds no column."""
    size = len(names)
    factor = np.zeros((size, size))
    for k in range(size):
        left = correlation[k:, k] - factor[k:, :k] @ factor[k, :k]
        if left[0] > _ROUND_OFF:
            factor[k:, k] = left / np.sqrt(left[0])
        elif left[0] < -_ROUND_OFF or np.abs(left).max() > np.sqrt(_ROUND_OFF):
            raise _impossible(correlation, names)
    return factor[:, factor.diagonal() > 0]


def _impossible(correlation: NDArray[np.float64], names: Sequence[str]) -> InputError:
    values, vectors = np.linalg.eigh(correlation)
    involved = [repr(name) for name, part in zip(names, vectors[:, 0], strict=True) if abs(part) > 1e-6]
    listed = ", ".join(involved[:_MOST_NAMED])
    if len(involved) > _MOST_NAMED:
        listed += f" and {len(involved) - _MOST_NAMED} more"
    return InputError(
        f"the correlations between {listed} are impossible together: their matrix has the "
        f"negative eigenvalue {values[0]:.3g} (a pair that is not given has correlation 0)"
    )


def correlated_blocks(
    members: Sequence[int], pairs: Mapping[tuple[int, int], float]
) -> Iterator[tuple[list[int], NDArray[np.float64]]]:
    """Splits variables into sets that are independent of each other, each with its correlation matrix."""
    block_of = {member: [member] for member in members}
    for (first, second), rho in pairs.items():
        if rho != 0 and block_of[first] is not block_of[second]:
            merged = sorted(block_of[first] + block_of[second])
            block_of.update(dict.fromkeys(merged, merged))
    for member, block in block_of.items():
        if member != block[0]:
            continue
        matrix = np.eye(len(block))
        if len(block) > 1:
            place = {variable: k for k, variable in enumerate(block)}
            for (first, second), rho in pairs.items():
                if first in place and second in place:
                    matrix[place[first], place[second]] = matrix[place[second], place[first]] = rho
        yield block, matrix
