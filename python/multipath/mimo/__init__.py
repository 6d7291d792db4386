"""Several antennas: spatial correlation, capacity and multi-user detection."""

from ._correlation import array_correlation, correlation_matrix, square_root

__all__ = ["array_correlation", "correlation_matrix", "square_root"]
