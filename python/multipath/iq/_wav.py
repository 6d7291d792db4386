"""I/Q in WAV and RF64 files: a pair of audio channels per antenna.

The wave module reads neither float samples nor RF64, and SciPy's reader cannot stream.
"""

from __future__ import annotations

import struct
from pathlib import Path

import numpy as np

from ._encodings import Encoding
from ._layout import Container, Layout

_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_LARGEST = 0xFFFF_FFFF
_ENCODINGS = {
    (_PCM, 8): Encoding.of("u1"),
    (_PCM, 16): Encoding.of("<i2"),
    (_PCM, 24): Encoding(np.dtype("<i4"), packed=True),
    (_PCM, 32): Encoding.of("<i4"),
    (_FLOAT, 32): Encoding.of("<f4"),
    (_FLOAT, 64): Encoding.of("<f8"),
}


def read_layout(path: Path) -> Layout:
    try:
        return _read_layout(path)
    except (struct.error, KeyError):
        raise ValueError("the WAV header is truncated or damaged") from None


def _read_layout(path: Path) -> Layout:
    chunks: dict[bytes, bytes] = {}
    with path.open("rb") as file:
        opening = file.read(12)
        if opening[:4] not in (b"RIFF", b"RF64", b"BW64") or opening[8:] != b"WAVE":
            raise ValueError("not a WAV file")
        while True:
            name, size = struct.unpack("<4sI", file.read(8))
            start = file.tell()
            if name == b"data":
                break
            chunks[name] = file.read(min(size, 64))
            file.seek(start + size + size % 2)
    tag, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", chunks[b"fmt "])
    if tag == _EXTENSIBLE:
        (tag,) = struct.unpack_from("<H", chunks[b"fmt "], 24)
    if (tag, bits) not in _ENCODINGS:
        raise ValueError(f"WAV format {tag} with {bits} bits is neither PCM nor float")
    if channels % 2 or not channels:
        raise ValueError(f"an I/Q WAV needs two channels per antenna, and this has {channels}")
    if b"ds64" in chunks:
        (size,) = struct.unpack_from("<Q", chunks[b"ds64"], 8)
    return Layout(
        path,
        _ENCODINGS[tag, bits],
        channels // 2,
        start,
        None if size in (0, _LARGEST) else size,  # Left so by a recorder that never came back.
        sample_rate=float(rate) or None,
        frequency=_tuned_frequency(chunks.get(b"auxi", b"")),
    )


def _tuned_frequency(auxi: bytes) -> float | None:
    """HDSDR and SDRuno store it after two time stamps; SDR Console puts XML in the same chunk."""
    if len(auxi) < 36:
        return None
    year, frequency = struct.unpack_from("<H30xI", auxi)
    return float(frequency) if frequency and (year == 0 or 1601 <= year <= 9999) else None


class Wav(Container):
    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        if layout.encoding.name == "cs8":
            raise ValueError("format must be cu8, cs16, cf32 or cf64 for a WAV file, not cs8")
        if layout.sample_rate is None or not 1 <= layout.sample_rate <= _LARGEST:
            raise ValueError(f"a WAV file needs a sample_rate from 1 to {_LARGEST} Hz")
        self._rate = round(layout.sample_rate)

    def header(self, length: int) -> bytes:
        layout = self.layout
        size = length * layout.frame
        description = struct.pack(
            "<4sIHHIIHH",
            b"fmt ",
            16,
            _FLOAT if layout.encoding.dtype.kind == "f" else _PCM,
            2 * layout.channels,
            self._rate,
            min(self._rate * layout.frame, _LARGEST),
            layout.frame,
            4 * layout.encoding.size,
        )
        total = size + 72
        if total < _LARGEST:  # JUNK keeps the place of RF64's 64-bit sizes.
            opening = struct.pack("<4sI8sI28x", b"RIFF", total, b"WAVEJUNK", 28)
        else:
            opening = struct.pack(
                "<4sI8sIQQQ4x", b"RF64", _LARGEST, b"WAVEds64", 28, total, size, length
            )
            size = _LARGEST
        return opening + description + struct.pack("<4sI", b"data", size)
