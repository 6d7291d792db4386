"""The time per 1 ms block at 23.04 MS/s, and memory over a long run."""

import itertools
import time
from collections.abc import Callable

import numpy as np
from gnuradio import multipath as mp
from measure import one_core, report, resident_megabytes, test_signal

RATE, BLOCK, BUDGET_MS = 23.04e6, 23_040, 0.35


def time_blocks(name: str, work: Callable[[], object]) -> None:
    times = np.empty(20_000)
    for index in range(len(times)):
        start = time.perf_counter()
        work()
        times[index] = 1e3 * (time.perf_counter() - start)
    median, most, worst = np.percentile(times, [50, 99, 100])
    report(f"{name}: median", f"{median:.3f} ms")
    report(f"{name}: 99th percentile", f"{most:.3f} ms", BUDGET_MS / most, 1, "in 0.35 ms")
    report(f"{name}: worst", f"{worst:.3f} ms")


def main() -> None:
    channel, x = mp.Channel("EVA", RATE, 70, 1, snr_db=20), test_signal(BLOCK)
    names = itertools.cycle(["ETU", "EPA", "EVA"])
    blocks = itertools.count()

    def change_then_stream(period: int) -> None:
        """A change takes the whole block to crossfade, and the request is timed too."""
        if next(blocks) % period == 0:
            channel.set_profile(next(names))
        channel(x)

    with one_core():
        time_blocks("EVA 70 Hz with noise", lambda: channel(x))
        time_blocks("A new profile every 10 blocks", lambda: change_then_stream(10))
        time_blocks("A new profile every block", lambda: change_then_stream(1))

    x = test_signal(10**5)
    channel(x)
    before = resident_megabytes()
    for _ in range(10**5):
        channel(x)
    report("Memory gained over 1e10 samples", f"{resident_megabytes() - before:.2f} MB")
