"""The studies of plates."""
