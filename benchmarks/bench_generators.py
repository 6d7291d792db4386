"""Each generator driving a flat channel, against GNU Radio's flat fader."""

from gnuradio import channels
from gnuradio import multipath as mp
from measure import channel_rate, flowgraph_rate, mega, report

RATE = 7.68e6


def main() -> None:
    theirs = flowgraph_rate(lambda: channels.fading_model(8, 70 / RATE, False, 0, 1), 3_000_000)
    report("fading_model, 8 sinusoids", mega(theirs))
    for generator in mp.fading.GENERATORS:
        rate = channel_rate(profile="flat", sample_rate=RATE, generator=generator)
        report(generator, mega(rate), rate / theirs, 50, "times that")
