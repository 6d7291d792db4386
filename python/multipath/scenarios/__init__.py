"""Channels that change with time: timelines of changes, and the standard moving scenarios."""

from ._moving import birth_death, high_speed_train, moving_propagation
from ._timeline import Scenario, load, names, play

__all__ = [
    "Scenario",
    "birth_death",
    "high_speed_train",
    "load",
    "moving_propagation",
    "names",
    "play",
]
