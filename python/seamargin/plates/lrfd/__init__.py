"""Load and resistance factor design of unstiffened plates.

Equations and tables are those of Assakkaf, Ayyub, Hess and Knight, "Reliability-Based Load and Resistance
Factor Design (LRFD) Guidelines for Unstiffened Panels of Ship Structures".
"""

from seamargin.plates.lrfd.bias import StrengthBiasResult, strength_bias
from seamargin.plates.lrfd.check import check_plate
from seamargin.plates.lrfd.factors import load_factors, strength_factors
from seamargin.plates.lrfd.formulas import nominal_strength
from seamargin.plates.lrfd.hull_girder import dynamic_correlation, whipping_moment
from seamargin.plates.lrfd.permanent_sets import permanent_set
from seamargin.plates.lrfd.results import ConditionCheck, PlateCheckResult, PlateTableResult
from seamargin.plates.lrfd.statistics import (
    STATISTIC_RANGES,
    basic_variables,
    load_statistics,
    strength_statistics,
)

__all__ = [
    "STATISTIC_RANGES",
    "ConditionCheck",
    "PlateCheckResult",
    "PlateTableResult",
    "StrengthBiasResult",
    "basic_variables",
    "check_plate",
    "dynamic_correlation",
    "load_factors",
    "load_statistics",
    "nominal_strength",
    "permanent_set",
    "strength_bias",
    "strength_factors",
    "strength_statistics",
    "whipping_moment",
]
