"""Estimates of a failure probability from samples in standard normal space."""

__all__: list[str] = []
