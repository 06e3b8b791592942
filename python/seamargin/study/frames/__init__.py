"""The studies of frames."""
