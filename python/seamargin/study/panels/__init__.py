"""The studies of stiffened panels."""
