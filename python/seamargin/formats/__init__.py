"""Readers of users' files."""

__all__: list[str] = []
