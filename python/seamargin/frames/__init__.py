"""Frames of beams and trusses: elastic response, collapse and system reliability."""

from seamargin.frames.criteria import Buckling, Fracture, Interaction, PunchingShear
from seamargin.frames.materials import Material
from seamargin.frames.model import Frame
from seamargin.frames.options import Search
from seamargin.frames.results import (
    FrameCollapseResult,
    FrameElasticResult,
    FrameReliabilityResult,
    Hinge,
    Mode,
    ReducedStiffness,
)
from seamargin.frames.ring import build_ring
from seamargin.frames.ring_loads import Tank
from seamargin.frames.sections import Section

__all__ = [
    "Buckling",
    "Fracture",
    "Frame",
    "FrameCollapseResult",
    "FrameElasticResult",
    "FrameReliabilityResult",
    "Hinge",
    "Interaction",
    "Material",
    "Mode",
    "PunchingShear",
    "ReducedStiffness",
    "Search",
    "Section",
    "Tank",
    "build_ring",
]
