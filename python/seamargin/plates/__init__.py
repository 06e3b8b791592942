"""Plates between stiffeners: strength, ISUM analysis, reliability and LRFD design."""

from seamargin.plates.plate import Plate

__all__ = ["Plate"]
