"""Frames of beams and trusses: elastic response, collapse and system reliability."""

from typing import TYPE_CHECKING

from seamargin import _lazy

__all__ = [
    "Buckling",
    "Fracture",
    "Frame",
    "FrameAssessmentResult",
    "FrameCollapseResult",
    "FrameElasticResult",
    "FrameReliabilityResult",
    "Hinge",
    "Interaction",
    "Material",
    "Mode",
    "PunchingShear",
    "ReducedStiffness",
    "ReserveStrengthResult",
    "Search",
    "Section",
    "Tank",
    "assess",
    "build_jacket",
    "build_ring",
    "reserve_strength",
]

if TYPE_CHECKING:
    from seamargin.frames.assessment import assess, reserve_strength
    from seamargin.frames.assessment_results import FrameAssessmentResult, ReserveStrengthResult
    from seamargin.frames.criteria import Buckling, Fracture, Interaction, PunchingShear
    from seamargin.frames.jacket import build_jacket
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
else:
    __getattr__, __dir__ = _lazy.exports(
        __name__,
        {
            ".assessment": "assess reserve_strength",
            ".assessment_results": "FrameAssessmentResult ReserveStrengthResult",
            ".criteria": "Buckling Fracture Interaction PunchingShear",
            ".jacket": "build_jacket",
            ".materials": "Material",
            ".model": "Frame",
            ".options": "Search",
            ".results": "FrameCollapseResult FrameElasticResult FrameReliabilityResult Hinge Mode "
            "ReducedStiffness",
            ".ring": "build_ring",
            ".ring_loads": "Tank",
            ".sections": "Section",
        },
    )
