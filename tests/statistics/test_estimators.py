"""The estimators, on signals whose statistics are known exactly."""

import numpy as np
import pytest
from gnuradio.multipath import statistics
from support import white_noise

TIMES = np.arange(100_000) / 1e4


def test_two_equal_tones_fade_once_a_beat():
    gains = 3 * (np.exp(2j * np.pi * 40 * TIMES) + np.exp(-2j * np.pi * 7 * TIMES))
    share = 2 / np.pi * np.arcsin(0.5 / np.sqrt(2))  # The envelope is sqrt(2) |cos|.
    assert statistics.mean_power(gains) == pytest.approx(18)
    assert statistics.envelope_cdf(gains, 0.5) == pytest.approx(share, abs=1e-3)
    assert statistics.level_crossing_rate(gains, 1e4, 0.5) == pytest.approx(47, abs=0.11)
    assert statistics.average_fade_duration(gains, 1e4, 0.5) == pytest.approx(share / 47, rel=5e-3)
    assert statistics.doppler_moments(gains, 1e4) == pytest.approx((16.5, 23.5), abs=0.05)
    expected = (np.exp(2j * np.pi * 40 * TIMES) + np.exp(-2j * np.pi * 7 * TIMES))[:101] / 2
    assert statistics.autocorrelation(gains, 100) == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize("k_factor", [1, 4, 100])
def test_the_rice_factor_of_a_turning_line_in_noise(k_factor):
    gains = np.sqrt(k_factor) * np.exp(1j * np.arange(10**6)) + white_noise(10**6)
    assert statistics.k_factor(gains) == pytest.approx(k_factor, rel=0.03)


def test_densities_of_white_noise():
    gains = white_noise(10**6)
    levels, density = statistics.envelope_pdf(gains)
    assert density == pytest.approx(2 * levels * np.exp(-(levels**2)), abs=0.02)
    assert statistics.phase_pdf(gains)[1] == pytest.approx(1 / 360, rel=4.5 * np.sqrt(36 / 10**6))
    assert statistics.doppler_spectrum(gains, 100, 5)[1] == pytest.approx(1 / 100, rel=0.03)


def test_the_delay_spread_of_two_paths_over_a_floor():
    assert statistics.delay_spread([0, 2e-6, 9e-6], [1, 1, 1e-4], range_db=30) == pytest.approx(
        1e-6
    )


@pytest.mark.parametrize("gains", [[], [1], [np.nan, 1], np.zeros(9), np.ones((2, 2, 2)), "ab"])
def test_unusable_samples_are_refused(gains):
    with pytest.raises(ValueError, match="gains"):
        statistics.k_factor(gains)
