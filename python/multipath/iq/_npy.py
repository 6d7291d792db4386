"""NumPy's .npy files."""

from __future__ import annotations

import math
import struct
import tokenize
from pathlib import Path

import numpy as np

from ._encodings import Encoding
from ._layout import MAX_CHANNELS, Container, Layout

_HEADER_SIZE = 128


def read_layout(path: Path) -> Layout:
    with path.open("rb") as file:
        try:
            if np.lib.format.read_magic(file) == (1, 0):
                shape, by_column, dtype = np.lib.format.read_array_header_1_0(file)
            else:
                shape, by_column, dtype = np.lib.format.read_array_header_2_0(file)
        except (ValueError, TypeError, SyntaxError, tokenize.TokenError):
            raise ValueError("not a .npy file, or its header is truncated") from None
        start = file.tell()
    size = math.prod(shape) * dtype.itemsize
    if dtype.kind in "iuf" and shape[1:] == (2,) and not by_column:
        return Layout(path, Encoding.of(dtype), 1, start, size)
    if dtype.kind != "c" or len(shape) not in (1, 2):
        raise ValueError(
            f"holds {dtype} of the shape {shape}, not complex samples as (n,) or (antennas, n)"
        )
    encoding = Encoding.of(f"{dtype.byteorder}f{dtype.itemsize // 2}")
    if len(shape) == 1:
        return Layout(path, encoding, 1, start, size)
    if shape[0] > MAX_CHANNELS:  # So it must be a column per antenna.
        return Layout(path, encoding, shape[1], start, size, planar=by_column)
    return Layout(path, encoding, shape[0], start, size, planar=not by_column)


class Npy(Container):
    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        if layout.encoding.dtype.kind != "f":
            raise ValueError(f"format must be cf32 or cf64 for .npy, not {layout.encoding.name}")

    def header(self, length: int) -> bytes:
        several = self.layout.channels > 1
        fields = {
            "descr": f"<c{self.layout.encoding.size}",
            "fortran_order": several,  # Antennas alternate, so the file can grow.
            "shape": (self.layout.channels, length) if several else (length,),
        }
        text = f"{fields!r:<{_HEADER_SIZE - 11}}\n".encode()
        return np.lib.format.magic(1, 0) + struct.pack("<H", len(text)) + text
