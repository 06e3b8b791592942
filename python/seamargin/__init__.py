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
from seamargin.reliability import Normal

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
]
