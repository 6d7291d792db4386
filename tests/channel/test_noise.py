import numpy as np
import pytest
from gnuradio import multipath as mp
from scipy import stats


def noise(count, **settings):
    return mp.Channel("AWGN", 1e6, **{"seed": 1, "snr_db": 0} | settings)(np.zeros(count, "c8"))


@pytest.mark.parametrize(("snr_db", "power", "variance"), [(10, 1, 0.1), (20, 1, 0.01), (0, 4, 4)])
def test_the_variance_follows_the_snr_and_not_the_gain(snr_db, power, variance):
    w = noise(10**6, snr_db=snr_db, signal_power=power, gain_db=-20)
    assert np.mean(np.abs(w) ** 2) == pytest.approx(variance, rel=4.5 / np.sqrt(len(w)))


def test_the_tails_are_gaussian():
    channel, silence = mp.Channel("AWGN", 1e6, seed=1, snr_db=0), np.zeros(10**6, "c8")
    limit = np.float32(5 * np.sqrt(0.5))
    beyond = sum(np.count_nonzero(np.abs(channel(silence).view("f4")) > limit) for _ in range(50))
    assert 35 <= beyond <= 80  # Of 1e8, 57 are expected.


def test_it_is_gaussian_circular_and_white():
    w = noise(1 << 22)
    assert stats.kstest(w[: 1 << 19].view("f4") * np.sqrt(2), "norm").pvalue > 1e-3
    limit = np.sqrt((np.log(len(w)) + 9) / len(w))  # The largest of so many Rayleigh values.
    for values in (w, np.abs(w) ** 2 - 1):
        correlation = np.fft.ifft(np.abs(np.fft.fft(values)) ** 2) / len(w)
        assert np.abs(correlation[1:]).max() < limit * (1 if values is w else np.sqrt(2))
    assert abs(np.mean(w**2)) < 4.5 * np.sqrt(2 / len(w))


def test_antennas_and_seeds_share_no_noise():
    rows = np.vstack([noise(10**5, n_rx=2, seed=seed) for seed in (0, 1, 2)])
    assert np.abs(np.corrcoef(rows) - np.eye(6)).max() < 4 / np.sqrt(10**5)
