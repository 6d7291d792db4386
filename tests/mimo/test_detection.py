import itertools

import numpy as np
import pytest
from gnuradio import multipath as mp
from hypothesis import given
from hypothesis import strategies as st
from support import white_noise

detect = mp.mimo.detect


def send(h, modulation, n, noise_power, seed=0):
    symbols = np.random.default_rng(seed).choice(mp.qam.points(modulation), (h.shape[1], n))
    return symbols, h @ symbols + np.sqrt(noise_power) * white_noise((len(h), n), seed + 1)


def assert_is_the_closest(h, x, modulation):
    points = mp.qam.points(modulation)
    h = h.astype(complex)
    everything = h @ np.transpose(list(itertools.product(points, repeat=h.shape[1])))
    least = [np.linalg.norm(everything - column[:, None], axis=0).min() for column in x.T]
    found = detect(h, x, "ml", modulation)
    assert np.isin(found, points).all()
    assert np.linalg.norm(x - h @ found, axis=0) == pytest.approx(least, rel=1e-9)


@given(
    st.sampled_from([("bpsk", 9), ("qpsk", 5), ("16qam", 3), ("64qam", 2)]),
    st.integers(1, 6),
    st.sampled_from([1e-3, 0.1, 3, 1000]),
    st.data(),
)
def test_ml_equals_exhaustive_search_at_any_shape_and_rank(kind, n_rx, noise_power, data):
    modulation, most_users = kind
    n_tx, rank = data.draw(st.integers(1, most_users)), data.draw(st.integers(1, 6))
    h = white_noise((n_rx, rank), n_tx).astype(complex) @ white_noise((rank, n_tx), 99)
    assert_is_the_closest(h, send(h, modulation, 20, noise_power)[1], modulation)


@pytest.mark.parametrize(
    "h",
    [white_noise((4, 4), 5), mp.arrays.steering(4, [30, 40, 50, 60]), np.ones((4, 4))],
    ids=["independent", "array", "rank one"],
)
def test_ml_is_exact_on_4x4_16qam(h):
    assert_is_the_closest(h, send(h, "16qam", 30, 0.3)[1], "16qam")


@pytest.mark.parametrize("method", ["ml", "zf", "ls", "mmse"])
@pytest.mark.parametrize("modulation", ["bpsk", "qpsk", "16qam", "64qam"])
def test_every_method_is_right_without_noise(method, modulation):
    h = white_noise((4, 4), 3)
    sent, x = send(h, modulation, 50, 0)
    found = detect(h, x, method, modulation)
    assert found.dtype == np.complex64
    assert np.array_equal(found, sent)
    assert np.array_equal(detect(h, x[:, 0], method, modulation), sent[:, 0])
    assert detect(h, x[:, :0], method, modulation).shape == (4, 0)


@pytest.mark.parametrize("method", ["ml", "zf", "ls", "mmse"])
def test_a_matrix_per_column_and_stacks(method):
    h = white_noise((6, 2, 2), 1)
    x = white_noise((6, 2, 6), 2)
    options = {"method": method, "modulation": "16qam", "noise_power": 0.1}
    singly = np.array([detect(*pair, **options) for pair in zip(h, x, strict=True)])
    assert np.array_equal(detect(h, x, **options), singly)
    assert np.array_equal(detect(h, x[:, :, 0].T, **options), singly[:, :, 0].T)


def test_zf_on_rayleigh_links_has_a_diversity_of_one_and_ls_gains_one_per_spare_antenna():
    n = 40_000
    sent = np.random.default_rng(0).choice([-1, 1], (2, n))
    for method, n_rx in [("zf", 2), ("ls", 3)]:
        h = white_noise((n, n_rx, 2), 1)
        x = np.einsum("nrt,tn->rn", h, sent) + np.sqrt(0.5) * white_noise((n_rx, n), 2)
        expected = mp.theory.bit_error_rate(10 * np.log10(2), fading=True, diversity=n_rx - 1)
        measured = np.mean(detect(h, x, method) != sent)
        assert measured == pytest.approx(expected, abs=4 * np.sqrt(expected / n))


def test_mmse_weights_against_the_textbook_formula():
    h = white_noise((3, 4), 7).astype(complex)
    plain = np.linalg.inv(h.conj().T @ h + 0.2 * np.eye(4)) @ h.conj().T
    expected = plain / np.diag(plain @ h)[:, None]
    assert mp.mimo.detector_weights(h, "mmse", noise_power=0.2) == pytest.approx(expected)
    x = white_noise((3, 9))
    assert detect(h, x, "mmse", noise_power=0.2, soft=True) == pytest.approx(expected @ x, abs=1e-5)


@pytest.mark.parametrize("elements", [3, 4, 6])
def test_mmse_finds_the_noise_power_itself_and_lies_between_ml_and_ls(elements):
    h = mp.arrays.steering(elements, [30, 40, 50, 60])
    sent, x = send(h, "bpsk", 20_000, 0.1)
    ml, blind, ls = (np.mean(detect(h, x, method) != sent) for method in ("ml", "mmse", "ls"))
    told = np.mean(detect(h, x, "mmse", noise_power=0.1) != sent)
    assert ml < told < ls
    assert blind == pytest.approx(told, rel=0.05)


def test_the_tolerance_is_an_absolute_singular_value():
    weights = mp.mimo.detector_weights(np.diag([100, 0.5, 0.05]), "ls", tolerance=0.1)
    assert weights == pytest.approx(np.diag([0.01, 2, 0]))


@pytest.mark.parametrize("method", ["ml", "ls", "mmse"])
def test_a_dead_channel_still_gives_symbols(method):
    found = detect(np.zeros((4, 4)), white_noise((4, 10)), method, "64qam")
    assert np.isin(found, mp.qam.points("64qam")).all()


@pytest.mark.parametrize(
    ("h", "options", "words"),
    [
        (np.ones((2, 3)), {"method": "zf"}, "square"),
        (np.ones((2, 2)), {"method": "zf"}, "full rank"),
        (mp.arrays.steering(2, [33, -33]) * [1, 0.7j], {"method": "zf"}, "full rank"),
        (np.outer([1, 0.3j], [0.7, 0.9]).astype("c8"), {"method": "zf"}, "full rank"),
        (np.ones((2, 7)), {"modulation": "16qam"}, "at most 24 bits"),
        (np.eye(2), {"method": "guess"}, "ml, zf, ls, mmse"),
        (np.eye(2), {"modulation": "8psk"}, "modulation"),
        (np.eye(2), {"method": "ls", "tolerance": -1}, "tolerance"),
        (np.eye(2), {"method": "zf", "tolerance": 1}, "tolerance applies"),
        (np.eye(2), {"method": "mmse", "noise_power": np.nan}, "noise_power"),
        (np.eye(2), {"soft": True}, "soft"),
        (np.eye(3), {}, r"\(3, n\)"),
        (np.ones(2), {}, "n_rx, n_tx"),
        (np.full((2, 2), np.nan), {}, "finite"),
    ],
)
def test_bad_arguments(h, options, words):
    with pytest.raises(ValueError, match=words):
        detect(h, np.ones((2, 5)), **options)
