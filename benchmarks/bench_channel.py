"""The channel's speed, as ratios to GNU Radio's own blocks in the same run."""

import numpy as np
from gnuradio import channels, filter
from gnuradio import multipath as mp
from gnuradio.multipath import _native
from measure import RATE, channel_rate, flowgraph_rate, mega, report, test_signal

STANDARD = [
    ("EVA 70 Hz", {}, 1.8),
    ("EPA 5 Hz", {"profile": "EPA", "doppler": 5}, 2.2),
    ("ETU 300 Hz", {"profile": "ETU", "doppler": 300}, 1.4),
    (
        "TDL-C 300 ns, 100 Hz, 122.88 MS/s",
        {"profile": "TDL-C", "delay_spread": 300e-9, "doppler": 100, "sample_rate": 122.88e6},
        1.2,
    ),
]


def numpy_calls(static_filter: float) -> None:
    rates = [channel_rate(**settings) for _, settings, _ in STANDARD]
    for (name, _, target), rate in zip(STANDARD, rates, strict=True):
        report(name, mega(rate), rate / static_filter, target, "F")
    noisy = channel_rate(snr_db=20)
    report("EVA with noise", mega(noisy), noisy / rates[0], 0.75, "of EVA")
    for antennas, target, share in [(2, 0.6, 0.3), (4, 0.3, 0.1)]:
        rate = channel_rate(n_tx=antennas, n_rx=antennas, correlation="medium")
        report(
            f"{antennas}x{antennas} EVA, per port", mega(rate), rate / static_filter, target, "F"
        )
        report("", "", rate / rates[0], share, "of EVA")


def in_a_flowgraph() -> None:
    def ours() -> object:
        return mp.tdl_channel("EVA", RATE, 70, 1)

    def theirs() -> object:
        eva = mp.profile("EVA")
        paths = (eva.delays * RATE + 8).tolist(), np.sqrt(eva.powers).tolist()
        return channels.selective_fading_model(8, 70 / RATE, False, 0, 1, *paths, 94)

    selective = flowgraph_rate(theirs, 100_000)
    large, small = flowgraph_rate(ours, 100_000_000), flowgraph_rate(ours, 30_000_000, 256)
    report("selective_fading_model, 94 taps", mega(selective))
    report("tdl_channel in a flowgraph", mega(large), large / selective, 400, "times that")
    report("The same in calls of 256", mega(small), small / large, 1 / 3, "of large")


def main() -> None:
    taps = test_signal(94)
    static_filter = flowgraph_rate(lambda: filter.fft_filter_ccc(1, taps), 50_000_000)
    report("F: fft_filter_ccc, 94 taps, in a flowgraph", mega(static_filter))
    best, *others = _native.simd_targets()
    for target in [best, *(name for name in others if name == "AVX2")]:
        print(f"-- {target}")
        _native.use_simd_target(target)
        numpy_calls(static_filter)
        in_a_flowgraph()
    _native.use_simd_target(best)
