"""The channel behind both the NumPy call and the block."""
