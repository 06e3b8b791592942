"""Stiffened panels: rule strength, reliability and optimal design."""

__all__: list[str] = []
