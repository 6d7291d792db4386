"""Where a file keeps its samples, and what surrounds them."""

from __future__ import annotations

import dataclasses
from pathlib import Path
from typing import Any

from ._encodings import Encoding

MAX_CHANNELS = 64


@dataclasses.dataclass
class Layout:
    """`size` bytes from `start`; None runs to the end. Channels alternate unless `planar`."""

    path: Path
    encoding: Encoding
    channels: int = 1
    start: int = 0
    size: int | None = None
    planar: bool = False
    sample_rate: float | None = None
    frequency: float | None = None
    metadata: dict[str, Any] = dataclasses.field(default_factory=dict)
    sha512: str | None = None

    @property
    def frame(self) -> int:
        """Bytes per instant."""
        return self.encoding.size * self.channels


class Container:
    """Writes nothing around the samples: a raw file. A header's size may not depend on `length`."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    def header(self, length: int) -> bytes:
        return b""

    def trailer(self, length: int) -> bytes:
        return b""

    def sidecars(self) -> dict[Path, bytes]:
        return {}
