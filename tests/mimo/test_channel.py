"""Correlation as measured at the channel's output, and the capacity command."""

import json
import subprocess
import sys

import numpy as np
import pytest
from gnuradio import multipath as mp
from scipy import special
from support import ROOT, assert_one_clear_line, error_db, gr_multipath

SOUNDINGS, CYCLES_APART, PATHS = 150_000, 0.4, 3


def sounded(n_tx, n_rx, correlation, count=SOUNDINGS, **settings):
    """(soundings, paths, tx * n_rx + rx), from impulses into one antenna at a time."""
    profile, columns = mp.Profile(np.arange(PATHS) * 1e-6, 0), []
    for tx in range(n_tx):
        settings |= {"n_tx": n_tx, "n_rx": n_rx, "correlation": correlation, "normalize": False}
        channel = mp.Channel(profile, 1e6, CYCLES_APART * 1e6 / PATHS, 1, **settings)
        x = np.zeros((n_tx, count * PATHS + channel.latency), "c8")
        x[tx, ::PATHS] = 1
        columns.append(channel(x)[:, channel.latency :].reshape(n_rx, count, PATHS))
    return np.concatenate(columns).transpose(1, 2, 0)


def end(value, antennas):
    """3GPP's matrix for one end of the link."""
    places = np.linspace(0, 1, antennas)
    return value ** np.subtract.outer(places, places) ** 2


TURNING = np.array([[1, 0.6j], [-0.6j, 1]])


@pytest.mark.parametrize(
    ("n_tx", "n_rx", "correlation", "link", "expected"),
    [
        (2, 2, "low", "downlink", np.eye(4)),
        (2, 4, "medium", "downlink", np.kron(end(0.3, 2), end(0.9, 4))),
        (4, 2, "medium", "downlink", np.kron(end(0.3, 4), end(0.9, 2))),
        (2, 2, {"tx": TURNING, "rx": end(0.2, 2)}, "uplink", np.kron(TURNING, end(0.2, 2))),
    ],
)
def test_every_path_has_the_matrix_and_every_link_its_spectrum(
    n_tx, n_rx, correlation, link, expected
):
    h = sounded(n_tx, n_rx, correlation, link=link)
    for path in range(PATHS):
        assert np.abs(h[:, path].T @ h[:, path].conj() / len(h) - expected).max() < 0.02
    assert np.abs(h[:, 0].T @ h[:, 1].conj() / len(h)).max() < 0.02
    for lag in (1, 2, 5):
        found = np.mean(h[lag:] * h[:-lag].conj(), axis=0, dtype=complex)
        assert np.abs(found - special.j0(2 * np.pi * CYCLES_APART * lag)).max() < 0.02


def test_64_elements_in_isotropic_scattering():
    h = sounded(1, 64, {"rx": {"spacing": 0.3}}, 20_000).reshape(-1, 64)
    expected = special.j0(2 * np.pi * 0.3 * np.subtract.outer(np.arange(64), np.arange(64)))
    assert np.abs(h.T @ h.conj() / len(h) - expected).max() < 0.025  # The worst of 2016 pairs.


def test_a_line_of_sight_has_the_stated_matrix():
    matrix = np.array([[1, 1j], [-1, 0.5]])
    channel = mp.Channel("AWGN", 1e6, n_tx=2, n_rx=2, los_matrix=matrix)
    x = np.repeat([[1], [2j]], 40, axis=1)
    assert error_db(channel(x)[:, 20:], (matrix @ x)[:, 20:]) < -100


def test_the_capacity_command_reproduces_the_table(tmp_path):
    result = gr_multipath("capacity", "--snr-db", "9,10", "--json", cwd=tmp_path, check=True)
    rows = {(row["channel"], row["snr_db"]): row for row in json.loads(result.stdout)["capacity"]}
    assert rows["all ones", 10]["ergodic"] == pytest.approx(5.36, abs=0.005)
    assert rows["low", 9]["outage_10"] == pytest.approx(8.45, abs=0.03)
    assert rows["low", 9]["outage_1"] == pytest.approx(7.24, abs=0.06)
    assert rows["low", 9]["ergodic"] > rows["medium", 9]["ergodic"] > rows["high", 9]["ergodic"]
    assert (tmp_path / "capacity.png").read_bytes().startswith(b"\x89PNG")
    unsupported = gr_multipath("capacity", "--n-tx", 3, "--correlation", "high", cwd=tmp_path)
    assert_one_clear_line(unsupported, "antennas")


def test_the_64_element_example_ranks_the_channels(tmp_path):
    command = [sys.executable, ROOT / "examples/massive_mimo.py"]
    lines = subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()[1:4]
    capacities = {line.split()[0]: float(line.split()[1]) for line in lines}
    assert capacities["independent"] == pytest.approx(
        mp.theory.ergodic_capacity(8, 64, 10), abs=0.2
    )
    assert capacities["independent"] > capacities["geometric"] > capacities["correlated"]
