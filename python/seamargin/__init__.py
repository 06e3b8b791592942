"""How likely a marine structure is to collapse, and how."""

from seamargin.errors import AnalysisError, InputError, SeamarginError
from seamargin.frames import (
    Buckling,
    Fracture,
    Frame,
    Hinge,
    Interaction,
    Material,
    PunchingShear,
    Search,
    Section,
)
from seamargin.reliability import Normal, bivariate_normal_cdf
from seamargin.study import run

__version__ = "0.1.0"

__all__ = [
    "AnalysisError",
    "Buckling",
    "Fracture",
    "Frame",
    "Hinge",
    "InputError",
    "Interaction",
    "Material",
    "Normal",
    "PunchingShear",
    "SeamarginError",
    "Search",
    "Section",
    "__version__",
    "bivariate_normal_cdf",
    "run",
]
