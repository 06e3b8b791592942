"""The analyses in plain NumPy, as the papers write them: slow, and independent of the compiled core."""
