"""Changes while samples stream."""

import itertools
import threading
import time

import numpy as np
import pmt
import pytest
from channel_reference import evaluate, expected_output, in_pieces, tones
from gnuradio import blocks, gr
from gnuradio import multipath as mp
from hypothesis import given
from hypothesis import strategies as st
from support import error_db, make_tag, run_block, white_noise

CHANGES = [
    {"doppler": 400},
    {"doppler": 0},
    {"gain_db": -20},
    {"k_factor": 50},
    {"frequency_offset": 300},
    {"profile": "ETU"},
    {"profile": "AWGN"},
    {"profile": "TDL-D", "delay_spread": 1e-6},
]
timelines = st.lists(st.tuples(st.integers(1, 9000), st.sampled_from(CHANGES)), max_size=6)


def played(timeline, **settings):
    channel = mp.Channel("EVA", 1.92e6, 70, 1, **settings)
    for sample, change in timeline:
        channel.change(sample=sample, **change)
    return channel


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_starts_on_its_sample_and_does_not_click(change):
    x = np.ones(12_000, "c8")
    y, unchanged = played([(5000, change)])(x), played([])(x)
    assert error_db(y[:4999], unchanged[:4999]) < -60 and error_db(y[8000:], unchanged[8000:]) > -30
    # A swing of 4 over the 1 ms transition, plus fading at 400 Hz, stays under this per sample.
    assert np.abs(np.diff(y[100:])).max() < 4 / 1920 + 3 * 2 * np.pi * 400 / 1.92e6


@given(timelines, st.integers(20, 3000))
def test_the_truth_holds_across_changes_however_the_stream_is_cut(timeline, piece):
    signal, indices = tones(7), np.arange(100, 14_000, 11)
    x, channel = evaluate(signal, np.arange(14_000)), played(timeline)
    y = in_pieces(channel, x, [piece])
    assert error_db(y, played(timeline)(x)) < -100
    expected = expected_output(channel, signal, indices, channel.path_delays(indices))
    assert error_db(y[:, indices], expected) < -60


@pytest.mark.parametrize("spans", itertools.permutations([3, 300, 900, 2400, 7000, 20_000], 2))
def test_a_crossfade_between_filters_of_any_two_lengths(spans):
    old, new = (mp.Profile(np.linspace(0.4, span + 0.3, 12) / 30.72e6, 0) for span in spans)
    channel = mp.Channel(old, 30.72e6, 20, 1, n_rx=2)
    channel.change(sample=25_001, profile=new)
    signal, indices = tones(7), np.arange(24_000, 60_000, 11)
    y = channel(evaluate(signal, np.arange(60_000)))
    expected = expected_output(channel, signal, indices, channel.path_delays(indices))
    assert error_db(y[:, indices], expected) < -60


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_now_equals_one_that_was_queued(change):
    x, live = white_noise(10_000), played([])
    first = live(x[:4321])
    live.change(**change)
    assert error_db(np.append(first, live(x[4321:])), played([(4321, change)])(x)) < -100


def test_a_new_doppler_carries_on_from_the_same_gain():
    slow, changed = mp.Channel("flat", 1e5, 50, 1), mp.Channel("flat", 1e5, 50, 1)
    changed.change(time=0.1, doppler=100)
    later = np.arange(0, 50_000, 100)
    assert error_db(changed.path_gains(10_000 + later), slow.path_gains(10_000 + 2 * later)) < -80


def test_loss_lowers_the_snr_and_leaves_the_noise():
    channel, ones = mp.Channel("AWGN", 1e6, seed=1, snr_db=30), np.ones(200_000, "c8")
    channel(ones)
    channel.set_gain_db(-20)
    y = channel(ones)[2000:]
    assert y.mean() == pytest.approx(0.1, abs=4.5 * np.sqrt(1e-3 / len(y)))
    assert y.var() == pytest.approx(1e-3, rel=4.5 / np.sqrt(len(y)))


def test_a_bad_change_changes_nothing():
    channel, x = played([]), white_noise(5000)
    for change in [{"gain_db": 3, "doppler": -1}, {"gain_db": 3, "profile": "EVB"}, {"n_rx": 2}]:
        with pytest.raises(ValueError):
            channel.change(**change)
    assert np.array_equal(channel(x), played([])(x))


def test_a_tag_changes_the_channel_on_the_sample_that_bears_it():
    x, block = white_noise(10_000), mp.tdl_channel("EVA", 1.92e6, 70, 1)
    change = {"profile": "ETU", "gain_db": -6.0}
    (sink,) = run_block(block, x, 1, [[make_tag(3000, "channel", change)]])
    assert error_db(sink.data(), played([(3000 + block.latency, change)])(x)) < -100


def test_messages_now_and_timed_and_bad_ones(capfd):
    block, flowgraph = mp.tdl_channel("EVA", 1e6, 70, 1), gr.top_block()
    flowgraph.connect(blocks.null_source(8), blocks.throttle(8, 1e5), block, blocks.null_sink(8))
    bad = [pmt.to_pmt(value) for value in (3, "text", {"doppler": -1}, {"colour": 1})]
    timed, now = (
        pmt.to_pmt({"time": 1e4, "gain_db": -40}),
        pmt.cons(*map(pmt.to_pmt, ["doppler", 9])),
    )
    flowgraph.start()
    for message in [*bad, timed, now]:
        block._post(pmt.intern("command"), message)
    deadline = time.monotonic() + 30
    while block.doppler != 9 and time.monotonic() < deadline:
        time.sleep(0.01)
    flowgraph.stop()
    flowgraph.wait()
    assert block.doppler == 9 and "".join(capfd.readouterr()).count("ignoring a command") == len(
        bad
    )
    block.set_doppler(0)
    before, after = block.path_gains([10**10, 10**10 + 1000])
    assert error_db(after, before / 100) < -100


def test_thousands_of_changes_from_another_thread():
    block = mp.tdl_channel("EVA", 1.92e6, 70, 1, n_tx=1, n_rx=2, transition=1e-4)
    flowgraph, limiter = gr.top_block(), mp.headroom(30, 2, warn=False)
    flowgraph.connect(blocks.vector_source_c(white_noise(4096), True), block)
    for port in range(2):
        flowgraph.connect((block, port), (limiter, port), blocks.null_sink(8))

    def steer():
        for choice in np.random.default_rng(0).integers(len(CHANGES), size=4000):
            block.change(**CHANGES[choice])
            block.path_gains([block.position])

    flowgraph.start()
    thread = threading.Thread(target=steer)
    thread.start()
    thread.join()
    flowgraph.stop()
    flowgraph.wait()
    assert limiter.samples() > 0 and limiter.clipped() == 0  # It would count NaN too.
