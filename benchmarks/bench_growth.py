"""How the cost grows with paths, delay, Doppler and antennas."""

import numpy as np
from gnuradio import multipath as mp
from measure import RATE, channel_rate, mega, report


def spread(paths: int, span: float) -> mp.Profile:
    return mp.Profile(np.linspace(0.37, span, paths) / RATE, 0)


def main() -> None:
    cases = {
        f"{n} paths over 77 samples": {"profile": spread(n, 77.1)} for n in (1, 3, 9, 100, 1000)
    }
    for span in (10, 1000, 10_000, 100_000):
        cases[f"9 paths over {span} samples"] = {"profile": spread(9, span + 0.1)}
    cases |= {f"EVA at {hertz} Hz": {"doppler": hertz} for hertz in (0, 1000, 10_000, 100_000)}
    for n_tx, n_rx in [(1, 4), (8, 8), (1, 64)]:
        cases[f"{n_tx}x{n_rx} EVA, per port"] = {"n_tx": n_tx, "n_rx": n_rx}
    eva = channel_rate()
    for name, settings in cases.items():
        rate = channel_rate(**settings)
        report(name, mega(rate), rate / eva, of="of EVA")
