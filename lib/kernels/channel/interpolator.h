// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/multipath/channel.h>

namespace gr::multipath {

/// A run of taps: the first lies `first` samples back, the latency included.
struct Taps {
    int64_t first = 0;
    int length = 0;

    int64_t end() const { return first + length; }
};

/// Puts a delay on the grid of samples.
class Interpolator {
public:
    static constexpr int max_width = 96;

    explicit Interpolator(const channel_config& config);

    /// The same for every placement, so that comparing them needs no realignment.
    int latency() const { return half_width_ - 1; }
    int width() const { return 2 * half_width_; }

    /// The delay that the taps stand for.
    double placed(double delay) const;
    /// Writes up to width() weights.
    Taps place(double delay, float* weights) const;
    /// Covers the taps of a delay, and of any that rounding could make of it.
    Taps around(double delay) const;

private:
    static constexpr int phases = 256;

    tap_placement placement_;
    int half_width_;
    std::vector<float> table_; ///< A row of weights for each of phases + 1 fractions of a sample.
};

} // namespace gr::multipath
