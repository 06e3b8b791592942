"""The analyses in plain NumPy, as the papers write them: slow, and independent of the compiled core."""

from seamargin.reference.analyses import collapse, elastic

__all__ = ["collapse", "elastic"]
