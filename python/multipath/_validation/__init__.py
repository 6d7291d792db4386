"""Measurements beside theory, for the commands validate and analyze."""
