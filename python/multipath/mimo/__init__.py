"""Several antennas: spatial correlation, capacity and multi-user detection."""

from ._capacity import capacity, eigenvalues, ergodic_capacity, outage_capacity, rayleigh_matrices
from ._correlation import array_correlation, correlation_matrix, square_root
from ._detection import MAX_ML_BITS, METHODS, detect, detector_weights

__all__ = [
    "MAX_ML_BITS",
    "METHODS",
    "array_correlation",
    "capacity",
    "correlation_matrix",
    "detect",
    "detector_weights",
    "eigenvalues",
    "ergodic_capacity",
    "outage_capacity",
    "rayleigh_matrices",
    "square_root",
]
