"""The design's equation in double precision, with no interpolation filter at all."""

import numpy as np


def tones(count, bandwidth=0.8, n_tx=1, seed=0):
    """Frequencies (cycles per sample) that reach both edges of the band, and their amplitudes."""
    rng = np.random.default_rng(seed)
    frequencies = np.linspace(-bandwidth / 2, bandwidth / 2, count)
    return frequencies, np.exp(2j * np.pi * rng.random((n_tx, count))) / np.sqrt(count)


def evaluate(signal, times):
    """The sum of tones at any times, in samples: (n_tx, len(times))."""
    frequencies, amplitudes = signal
    return amplitudes @ np.exp(2j * np.pi * np.outer(frequencies, times))


def expected_output(channel, signal, indices, delays=None):
    """sum over p of g_p[n] x(n - latency - delay_p fs), for delays in seconds."""
    gains = channel.path_gains(indices).astype(complex)
    delays = channel.profile.delays if delays is None else delays
    delays = np.broadcast_to(delays, gains.shape[:2]) * channel.sample_rate
    return sum(
        np.einsum(
            "nrt,tn->rn", gains[:, p], evaluate(signal, indices - channel.latency - delays[:, p])
        )
        for p in range(gains.shape[1])
    )


def in_pieces(channel, x, lengths):
    """Feeds `x` in pieces of the given lengths, round and round."""
    cuts = np.cumsum(np.resize(lengths, x.shape[-1]))
    pieces = np.split(x, cuts[cuts < x.shape[-1]], axis=-1)
    return np.concatenate([channel(piece) for piece in pieces], axis=-1)
