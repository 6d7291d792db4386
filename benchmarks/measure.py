"""Timing and reporting shared by the benchmarks."""

import contextlib
import os
import platform
import re
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from gnuradio import blocks, gr
from gnuradio import multipath as mp

RATE = 30.72e6


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, GNU Radio {gr.version()}"


@contextlib.contextmanager
def one_core() -> Iterator[None]:
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def median_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time of `work`, after one call that warms the caches."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def test_signal(*shape: int) -> np.ndarray:
    rng = np.random.default_rng(0)
    return (rng.normal(size=shape) + 1j * rng.normal(size=shape)).astype(np.complex64)


def flowgraph_rate(
    make_block: Callable[[], gr.basic_block], samples: int, call_limit: int = 10_000_000
) -> float:
    """Samples per second through null source, head, the block and null sink.

    It is the better of all cores and one, as waking another core is slow on some machines.
    """

    def run() -> None:
        flowgraph = gr.top_block()
        size = gr.sizeof_gr_complex
        block = make_block()
        if call_limit < 10_000_000:
            block.set_max_noutput_items(call_limit)
        flowgraph.connect(
            blocks.null_source(size), blocks.head(size, samples), block, blocks.null_sink(size)
        )
        flowgraph.run()

    with one_core():
        pinned = median_seconds(run, repeats=3)
    return samples / min(pinned, median_seconds(run, repeats=3))


def channel_rate(**settings: object) -> float:
    """Samples per second and port on one core, in calls of 30,720; by default, of EVA at 70 Hz."""
    channel = mp.Channel(**{"sample_rate": RATE, "doppler": 70, "seed": 1} | settings)
    x = test_signal(channel.n_tx, 30_720)
    with one_core():
        calls = max(round(0.15 / median_seconds(lambda: channel(x))), 1)

        def work() -> None:
            for _ in range(calls):
                channel(x)

        return calls * x.shape[1] / median_seconds(work)


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def mega(rate: float) -> str:
    return f"{rate / 1e6:.4g} MS/s"


def report(
    work: str, figure: str, ratio: float | None = None, target: float | None = None, of: str = ""
) -> None:
    """Prints one row; `ratio` meets `target` when it is at least as large."""
    row = f"{work:<52}{figure:>16}"
    if ratio is not None:
        row += f"{ratio:>10.2f} {of:<12}"
        if target is not None:
            row += f"target {target:g}: {'met' if ratio >= target else 'MISSED'}"
    print(row.rstrip(), flush=True)
