"""How likely a marine structure is to collapse, and how."""

from typing import TYPE_CHECKING

from seamargin import _lazy

__version__ = "0.1.0"
__all__ = [
    "AnalysisError",
    "BoxHull",
    "Buckling",
    "BucklingRule",
    "Conditional",
    "Exponential",
    "Fracture",
    "Frame",
    "Frechet",
    "Gamma",
    "Gumbel",
    "Hinge",
    "InputError",
    "Interaction",
    "Lognormal",
    "MarineGrowth",
    "Material",
    "MemberGroup",
    "Normal",
    "Panel",
    "PanelLoads",
    "Plate",
    "PlateMesh",
    "Pulses",
    "PunchingShear",
    "ScatterDiagram",
    "Sea",
    "SeamarginError",
    "Search",
    "Section",
    "Storm",
    "Tank",
    "TransferFunction",
    "Truncated",
    "Uniform",
    "Weibull",
    "Wind",
    "assess",
    "bivariate_normal_cdf",
    "build_jacket",
    "build_ring",
    "calibrate",
    "check_panel",
    "check_plate",
    "check_plates",
    "failure_probability",
    "form",
    "optimise_panel",
    "outcrossing",
    "panel_reliability",
    "panel_strength",
    "plate_outcrossing",
    "plate_reliability",
    "plate_reliability_curves",
    "plate_strength",
    "plate_variables",
    "read_scatter",
    "read_subdyn",
    "read_tables",
    "read_transfer_function",
    "reserve_strength",
    "run",
    "sorm",
]

if TYPE_CHECKING:
    from seamargin.errors import AnalysisError, InputError, SeamarginError
    from seamargin.formats.frame_tables import read_tables
    from seamargin.formats.groups import BucklingRule, MemberGroup
    from seamargin.formats.scatter import read_scatter
    from seamargin.formats.ship_plates import check_plates
    from seamargin.formats.subdyn import read_subdyn
    from seamargin.formats.transfer import read_transfer_function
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
    from seamargin.frames.assessment import assess, reserve_strength
    from seamargin.frames.jacket import build_jacket
    from seamargin.frames.ring import build_ring
    from seamargin.frames.ring_loads import Tank
    from seamargin.panels.factors import check_panel
    from seamargin.panels.loads import PanelLoads
    from seamargin.panels.optimisation import optimise_panel
    from seamargin.panels.panel import Panel
    from seamargin.panels.reliability import panel_reliability
    from seamargin.panels.strength import panel_strength
    from seamargin.plates.at_sea import plate_outcrossing
    from seamargin.plates.isum_mesh import PlateMesh
    from seamargin.plates.lrfd import check_plate
    from seamargin.plates.plate import Plate
    from seamargin.plates.reliability import plate_reliability
    from seamargin.plates.reliability_curves import plate_reliability_curves
    from seamargin.plates.reliability_variables import plate_variables
    from seamargin.plates.strength import plate_strength
    from seamargin.reliability import (
        Exponential,
        Frechet,
        Gamma,
        Gumbel,
        Lognormal,
        Normal,
        Truncated,
        Uniform,
        Weibull,
    )
    from seamargin.reliability.analyses import failure_probability
    from seamargin.reliability.bivariate import bivariate_normal_cdf
    from seamargin.reliability.calibration import calibrate
    from seamargin.reliability.first_order import form
    from seamargin.reliability.joint import Conditional
    from seamargin.reliability.outcrossing.results import Pulses
    from seamargin.reliability.second_order import sorm
    from seamargin.sea import MarineGrowth, Storm, Wind
    from seamargin.sea.climate import Sea
    from seamargin.sea.first_passage import outcrossing
    from seamargin.sea.hull import BoxHull
    from seamargin.sea.scatter import ScatterDiagram
    from seamargin.sea.transfer import TransferFunction
    from seamargin.study import run
else:
    __getattr__, __dir__ = _lazy.exports(
        __name__,
        {
            "": "frames plates reference reliability",
            ".errors": "AnalysisError InputError SeamarginError",
            ".formats.frame_tables": "read_tables",
            ".formats.groups": "BucklingRule MemberGroup",
            ".formats.ship_plates": "check_plates",
            ".formats.subdyn": "read_subdyn",
            ".frames": "Buckling Fracture Frame Hinge Interaction Material PunchingShear Search Section",
            ".frames.assessment": "assess reserve_strength",
            ".frames.jacket": "build_jacket",
            ".frames.ring": "build_ring",
            ".frames.ring_loads": "Tank",
            ".panels.factors": "check_panel",
            ".panels.loads": "PanelLoads",
            ".panels.optimisation": "optimise_panel",
            ".panels.panel": "Panel",
            ".panels.reliability": "panel_reliability",
            ".panels.strength": "panel_strength",
            ".plates.at_sea": "plate_outcrossing",
            ".plates.lrfd": "check_plate",
            ".plates.isum_mesh": "PlateMesh",
            ".plates.plate": "Plate",
            ".plates.strength": "plate_strength",
            ".plates.reliability": "plate_reliability",
            ".plates.reliability_curves": "plate_reliability_curves",
            ".plates.reliability_variables": "plate_variables",
            ".reliability": "Exponential Frechet Gamma Gumbel Lognormal Normal Truncated Uniform Weibull",
            ".reliability.analyses": "failure_probability",
            ".reliability.first_order": "form",
            ".reliability.second_order": "sorm",
            ".reliability.calibration": "calibrate",
            ".reliability.bivariate": "bivariate_normal_cdf",
            ".reliability.joint": "Conditional",
            ".sea": "MarineGrowth Storm Wind",
            ".formats.scatter": "read_scatter",
            ".formats.transfer": "read_transfer_function",
            ".sea.climate": "Sea",
            ".sea.hull": "BoxHull",
            ".sea.scatter": "ScatterDiagram",
            ".sea.transfer": "TransferFunction",
            ".reliability.outcrossing.results": "Pulses",
            ".sea.first_passage": "outcrossing",
            ".study": "run",
        },
    )
