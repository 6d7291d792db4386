"""Each generator driving a flat channel, against GNU Radio's flat fader."""

from gnuradio import channels
from gnuradio import multipath as mp
from measure import channel_trial, flowgraph_trial, mega, rates_in_turn, report

RATE = 7.68e6


def main() -> None:
    trials = {
        generator: channel_trial(profile="flat", sample_rate=RATE, generator=generator)
        for generator in mp.fading.GENERATORS
    }
    trials["theirs"] = flowgraph_trial(
        lambda: channels.fading_model(8, 70 / RATE, False, 0, 1), 1_000_000
    )
    rates = rates_in_turn(trials)
    theirs = rates.pop("theirs")
    report("fading_model, 8 sinusoids", mega(theirs))
    for generator, rate in rates.items():
        report(generator, mega(rate), rate / theirs, 50, "times that")
