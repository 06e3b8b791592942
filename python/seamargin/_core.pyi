"""
The compiled core. Private: use the seamargin package.
"""

from __future__ import annotations

import collections.abc
import typing

import numpy
import numpy.typing

__all__: list[str] = [
    "DependentHinges",
    "NumericalFailure",
    "Pushover",
    "Structure",
    "UnstableFrame",
    "bivariate_normal_cdf",
    "bivariate_normal_cdf_batch",
    "normal_cdf",
    "normal_pdf",
    "normal_quantile",
    "one_factor_intersection",
    "one_factor_union",
    "path_bounds",
    "path_lower_bound_one_factor",
    "path_lower_bound_pairwise",
    "union_bounds",
]

class NumericalFailure(Exception):
    pass

class UnstableFrame(Exception):
    pass

class DependentHinges(Exception):
    pass

class Pushover:
    @property
    def collapsed(self) -> bool: ...
    @property
    def events(self) -> list[tuple[int, int, float]]: ...
    @property
    def load_factor(self) -> float: ...
    @property
    def mechanism(self) -> list[tuple[int, float]]: ...

class Structure:
    def __init__(self, arrays: typing.Any, facets: typing.Any) -> None: ...
    def elastic(
        self, x: typing.Annotated[numpy.typing.ArrayLike, numpy.float64, "[m, 1]"]
    ) -> tuple[
        typing.Annotated[numpy.typing.NDArray[numpy.float64], "[m, 1]"],
        typing.Annotated[numpy.typing.NDArray[numpy.float64], "[m, 1]"],
        typing.Annotated[numpy.typing.NDArray[numpy.float64], "[m, n]"],
    ]: ...
    def exceeds_limit_load(
        self, samples: typing.Annotated[numpy.typing.ArrayLike, numpy.float64, "[m, n]"]
    ) -> list[bool]: ...
    def push(
        self,
        x: typing.Annotated[numpy.typing.ArrayLike, numpy.float64, "[m, 1]"],
        limit: typing.SupportsFloat | typing.SupportsIndex,
    ) -> Pushover: ...
    def reduce(
        self,
        failed: collections.abc.Sequence[typing.SupportsInt | typing.SupportsIndex],
        x: typing.Annotated[numpy.typing.ArrayLike, numpy.float64, "[m, 1]"],
    ) -> list[
        tuple[
            typing.Annotated[numpy.typing.NDArray[numpy.float64], "[m, n]"],
            typing.Annotated[numpy.typing.NDArray[numpy.float64], "[m, 1]"],
        ]
    ]: ...
    @property
    def freedoms(self) -> list[int]: ...

def bivariate_normal_cdf(
    h: typing.SupportsFloat | typing.SupportsIndex,
    k: typing.SupportsFloat | typing.SupportsIndex,
    rho: typing.SupportsFloat | typing.SupportsIndex,
) -> float: ...
def bivariate_normal_cdf_batch(
    h: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
    k: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
    rho: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
) -> numpy.typing.NDArray[numpy.float64]: ...
def normal_cdf(x: typing.SupportsFloat | typing.SupportsIndex) -> float: ...
def normal_pdf(x: typing.SupportsFloat | typing.SupportsIndex) -> float: ...
def normal_quantile(p: typing.SupportsFloat | typing.SupportsIndex) -> float: ...
def one_factor_intersection(
    beta: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
    loadings: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
) -> float: ...
def one_factor_union(
    beta: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
    loadings: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
) -> float: ...
def path_bounds(
    beta: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
    correlation: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
) -> tuple[float, float]: ...
def path_lower_bound_one_factor(
    beta: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
    correlation: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
) -> float: ...
def path_lower_bound_pairwise(
    beta: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
    correlation: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
) -> float: ...
def union_bounds(
    beta: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
    correlation: typing.Annotated[numpy.typing.ArrayLike, numpy.float64],
) -> tuple[float, float]: ...
