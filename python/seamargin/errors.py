"""What can go wrong, in the two kinds that a caller handles differently."""

__all__ = ["AnalysisError", "InputError", "SeamarginError"]


class SeamarginError(Exception):
    """The base of every error that seamargin raises on purpose."""


class InputError(SeamarginError, ValueError):
    """The model or study is wrong. The message names the place and the cause."""


class AnalysisError(SeamarginError, RuntimeError):
    """The input is valid, but the analysis has no answer that can be trusted."""
