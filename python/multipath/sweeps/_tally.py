"""Error counts, and how sure they are."""

from __future__ import annotations

import dataclasses
from typing import Any

from numpy.typing import NDArray

CONFIDENCE = 0.95


@dataclasses.dataclass
class Tally:
    """Sums over independent frames. `squares` and `worst` are of each frame's count of errors."""

    user_errors: list[int]
    batches: int = 0
    frames: int = 0
    bad_frames: int = 0
    squares: int = 0
    worst: int = 0

    @property
    def errors(self) -> int:
        return sum(self.user_errors)

    def add(self, counts: NDArray[Any]) -> None:
        per_frame = counts.sum(axis=1).tolist()
        self.user_errors = (self.user_errors + counts.sum(axis=0)).tolist()
        self.batches += 1
        self.frames += len(per_frame)
        self.bad_frames += sum(map(bool, per_frame))
        self.squares += sum(count**2 for count in per_frame)
        self.worst = max(self.worst, *per_frame)

    def interval(self, frame_bits: int, bunched: bool) -> tuple[float, float]:
        """Clopper and Pearson's bounds, on as many independent bits as the frames are worth.

        That number follows from the variance between frames (Korn and Graubard). Deep fades are
        rare, so the upper bound also allows for one more frame as bad as the worst (Fay and Feuer).
        """
        from scipy.special import betaincinv

        tail, bits = (1 - CONFIDENCE) / 2, self.frames * frame_bits
        if not self.errors:  # An unseen bad frame may have half of its bits wrong.
            return 0.0, (1 - tail ** (1 / self.frames)) / 2 if bunched else 1 - tail ** (1 / bits)

        def counts(errors: int, squares: int) -> tuple[float, float]:
            """The independent wrong and right bits that would be as uncertain."""
            variance = (squares - errors**2 / self.frames) * self.frames / max(self.frames - 1, 1)
            right = max(bits - errors, 1)
            bunching = max(variance / (errors * right / bits), 1)
            return errors / bunching, right / bunching

        wrong, right = counts(self.errors, self.squares)
        low, high = betaincinv(wrong, right + 1, tail), betaincinv(wrong + 1, right, 1 - tail)
        if bunched and self.bad_frames < self.frames:
            wrong, right = counts(self.errors + self.worst, self.squares + self.worst**2)
            high = max(high, betaincinv(wrong, right, 1 - tail))
        return float(low), float(high)
