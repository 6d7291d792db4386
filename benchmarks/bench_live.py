"""The time per 1 ms block at 23.04 MS/s, and memory over a long run."""

import threading
import time

import numpy as np
from gnuradio import multipath as mp
from measure import report, resident_megabytes, test_signal

RATE, BLOCK, BUDGET_MS = 23.04e6, 23_040, 0.35


def time_blocks(name: str, channel: mp.Channel) -> None:
    x, times = test_signal(BLOCK), np.empty(20_000)
    for index in range(len(times)):
        start = time.perf_counter()
        channel(x)
        times[index] = 1e3 * (time.perf_counter() - start)
    median, most, worst = np.percentile(times, [50, 99, 100])
    report(f"{name}: median", f"{median:.3f} ms")
    report(f"{name}: 99th percentile", f"{most:.3f} ms", BUDGET_MS / most, 1, "in 0.35 ms")
    report(f"{name}: worst", f"{worst:.3f} ms")


def main() -> None:
    channel = mp.Channel("EVA", RATE, 70, 1, snr_db=20)
    time_blocks("EVA 70 Hz with noise", channel)

    done = threading.Event()

    def steer() -> None:
        while not done.is_set():
            for name in ("ETU", "EPA", "EVA"):
                channel.set_profile(name)
                time.sleep(0.0005)

    thread = threading.Thread(target=steer)
    thread.start()
    time_blocks("While profiles change", channel)
    done.set()
    thread.join()

    x = test_signal(10**5)
    channel(x)
    before = resident_megabytes()
    for _ in range(10**5):
        channel(x)
    report("Memory gained over 1e10 samples", f"{resident_megabytes() - before:.2f} MB")
