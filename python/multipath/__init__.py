"""A wireless channel emulator for GNU Radio: blocks, NumPy calls and a command line.

Names load on first use, so a flowgraph starts without importing what it does not need.
"""

from __future__ import annotations

import importlib
import pkgutil
from pathlib import Path
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "Channel": "._channel.channel",
    "Motion": "._profile.motion",
    "Profile": "._profile.profile",
    "profile": "._profile.lookup",
    "profile_names": "._profile.lookup",
}


def _modules_in(folder: Path) -> list[str]:
    return [m.name for m in pkgutil.iter_modules([str(folder)]) if not m.name.startswith("_")]


_SUBJECTS = _modules_in(Path(__file__).parent)
_HOMES |= {name: f"._blocks.{name}" for name in _modules_in(Path(__file__).parent / "_blocks")}

__all__ = sorted([*_HOMES, *_SUBJECTS])


def __getattr__(name: str) -> Any:
    if name in _SUBJECTS:
        return importlib.import_module(f".{name}", __name__)
    if name in _HOMES:
        globals()[name] = getattr(importlib.import_module(_HOMES[name], __name__), name)
        return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
