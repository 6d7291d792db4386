"""Precoded MSK, and orthogonal MSK (OMSK): two such users on one carrier, 90 degrees apart."""

from .._link.packet import Packet
from ._bursts import PREAMBLE_BITS, Burst, BurstReceiver, burst
from ._modem import (
    Detector,
    InseparableWarning,
    Modulator,
    detect,
    detect_joint,
    detect_sliced,
    matched_filter,
    modulate,
    separation,
    user_gains,
)
from ._packets import PacketReceiver, PacketTransmitter

__all__ = [
    "PREAMBLE_BITS",
    "Burst",
    "BurstReceiver",
    "Detector",
    "InseparableWarning",
    "Modulator",
    "Packet",
    "PacketReceiver",
    "PacketTransmitter",
    "burst",
    "detect",
    "detect_joint",
    "detect_sliced",
    "matched_filter",
    "modulate",
    "separation",
    "user_gains",
]
