// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/multipath/api.h>

#include <complex>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

// Times here are in samples, frequencies in cycles per sample and phases in cycles. A link's index
// is rx * n_tx + tx.

namespace gr::multipath {

enum class fading_generator { young, smith, sparse, clarke, pop_beaulieu, xiao, block };
enum class doppler_spectrum { classical, flat, gaussian, gaus1, gaus2 };
enum class tap_placement { sinc, nearest, floor, ceil, split };

struct path {
    double delay = 0;
    double amplitude = 1;     ///< The root of the mean power.
    double k_factor = 0;      ///< Line-of-sight over scattered power; infinity does not fade.
    double los_doppler = 0;   ///< The line of sight's shift, as a share of the channel's Doppler.
    double doppler_shift = 0; ///< A further shift of the line of sight.
    double phase = 0;         ///< Of the line of sight, at sample 0.
    doppler_spectrum spectrum = doppler_spectrum::classical;
};

/// Keyframes, each a row with a column per path. Delays and gains move linearly, phases along the
/// cubic that meets `phases` and `dopplers`. Time starts when the paths take effect.
struct path_motion {
    std::vector<double> times; ///< Rising from 0. Empty: nothing moves.
    std::vector<double> delays, phases, dopplers;
    std::vector<std::complex<float>> gains; ///< One per path, or one per path and link.
    bool repeat = false;
};

struct path_list {
    std::vector<path> paths;
    std::vector<std::complex<float>> los_matrices; ///< Per path and link. Empty: all ones.
    path_motion motion;
};

/// What is fixed for the life of a channel.
struct channel_config {
    uint64_t seed = 0;
    int n_tx = 1, n_rx = 1;
    std::vector<std::complex<float>> mixing; ///< Root of the links' correlation. Empty: identity.
    fading_generator generator = fading_generator::young;
    int sinusoids = 100;
    int64_t block_length = 1000;
    bool broaden = false;
    tap_placement placement = tap_placement::sinc;
    double bandwidth = 0.8; ///< The share of the band over which sinc placement is exact.
    bool flat = false;      ///< No latency; delays go to the nearest sample.
    double shadowing_db = 0;
    double shadowing_distance = 1000; ///< Wavelengths.
    int64_t transition = 0;           ///< How long a change of level, K or paths takes.
};

/// What may change while samples stream. An empty field keeps its value.
struct channel_change {
    std::shared_ptr<const path_list> paths;
    std::optional<double> doppler;          ///< Up to 0.25; at first 0.
    std::optional<double> gain;             ///< An amplitude; at first 1.
    std::optional<double> snr;              ///< A power ratio; at first infinity.
    std::optional<double> signal_power;     ///< What `snr` refers to; at first 1.
    std::optional<double> k_factor;         ///< Of the earliest path; negative restores its own.
    std::optional<double> frequency_offset; ///< At first 0.
};

/// Rows of the paths in force, then of any that are fading out, then zeros.
struct channel_truth {
    size_t columns = 0;
    std::vector<std::complex<float>> gains; ///< Per sample, column and link.
    std::vector<double> delays;             ///< Per sample and column; without the latency.
};

/// y[n] = sum over p of g_p[n] * x(n - latency - delay_p) + noise.
///
/// g_p[n] depends only on the seed, n and the changes made, never on how the stream is cut up.
/// Every method is safe from any thread. Bad values throw std::invalid_argument and change nothing.
class MULTIPATH_API channel {
public:
    using sptr = std::shared_ptr<channel>;
    using sample = std::complex<float>;

    /// Doubles count samples exactly up to here.
    static constexpr int64_t last_sample = int64_t(1) << 53;

    /// `initial` must hold paths.
    static sptr make(const channel_config& config, const channel_change& initial);
    virtual ~channel() = default;

    /// Takes n_tx rows and fills n_rx rows, of `count` samples each. Does not allocate.
    virtual void process(const sample* const* in, sample* const* out, size_t count) = 0;
    /// The same with `value` on every input: 0 flushes, and 1 shows the gain of a flat channel.
    virtual void feed(sample value, sample* const* out, size_t count) = 0;
    /// Moves time on by `count` samples, and empties the delay line.
    virtual void skip(int64_t count) = 0;
    /// Applies `change` at an output index, or now if that has passed.
    virtual void schedule(const channel_change& change, int64_t at = 0) = 0;
    virtual channel_truth truth(const int64_t* samples, size_t count) = 0;

    virtual const channel_config& config() const = 0;
    virtual int latency() const = 0;
    /// The index of the next output sample.
    virtual int64_t position() const = 0;
    /// How many samples after an input its last echo leaves, the latency included.
    virtual int64_t memory() const = 0;
    virtual double doppler() const = 0;
    virtual std::shared_ptr<const path_list> paths() const = 0;
};

} // namespace gr::multipath
