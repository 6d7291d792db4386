"""The channel's speed, as ratios to GNU Radio's own blocks in the same run."""

import numpy as np
from gnuradio import blocks, channels, filter, gr
from gnuradio import multipath as mp
from gnuradio.multipath import _native
from measure import RATE, channel_trial, flowgraph_trial, mega, rates_in_turn, report, test_signal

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


ARRAYS = [(2, 0.6, 0.3), (4, 0.3, 0.1)]  # Antennas, and the targets in F and as a share of EVA


def ours() -> gr.basic_block:
    return mp.tdl_channel("EVA", RATE, 70, 1)


def selective_fading_model() -> gr.basic_block:
    eva = mp.profile("EVA")
    paths = (eva.delays * RATE + 8).tolist(), np.sqrt(eva.powers).tolist()
    return channels.selective_fading_model(8, 70 / RATE, False, 0, 1, *paths, 94)


def measure() -> dict[str, float]:
    taps = test_signal(94)
    trials = {name: channel_trial(**settings) for name, settings, _ in STANDARD}
    trials["noise"] = channel_trial(snr_db=20)
    for n, _, _ in ARRAYS:
        trials[f"{n}x{n}"] = channel_trial(n_tx=n, n_rx=n, correlation="medium")
    trials["F"] = flowgraph_trial(lambda: filter.fft_filter_ccc(1, taps), 15_000_000)
    trials["selective"] = flowgraph_trial(selective_fading_model, 40_000)
    trials["large"] = flowgraph_trial(ours, 30_000_000)
    trials["small"] = flowgraph_trial(ours, 10_000_000, 256)
    trials["copy"] = flowgraph_trial(lambda: blocks.copy(gr.sizeof_gr_complex), 10_000_000, 256)
    return rates_in_turn(trials)


def show(rates: dict[str, float]) -> None:
    def row(work: str, key: str, base: str, target: float | None, of: str) -> None:
        report(work, mega(rates[key]) if work else "", rates[key] / rates[base], target, of)

    eva = STANDARD[0][0]
    report("F: fft_filter_ccc, 94 taps, in a flowgraph", mega(rates["F"]))
    for name, _, target in STANDARD:
        row(name, name, "F", target, "F")
    row("EVA with noise", "noise", eva, 0.75, "of EVA")
    for n, target, share in ARRAYS:
        row(f"{n}x{n} EVA, per port", f"{n}x{n}", "F", target, "F")
        row("", f"{n}x{n}", eva, share, "of EVA")
    report("selective_fading_model, 94 taps", mega(rates["selective"]))
    row("tdl_channel in a flowgraph", "large", "selective", 400, "times that")
    row("The same in calls of 256", "small", "large", 1 / 3, "of large")
    row("The scheduler's limit: copy in calls of 256", "copy", "large", None, "of large")


def main() -> None:
    best, *others = _native.simd_targets()
    for target in [best, *(name for name in others if name == "AVX2")]:
        print(f"-- {target}")
        _native.use_simd_target(target)
        show(measure())
    _native.use_simd_target(best)
