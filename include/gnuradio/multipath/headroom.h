// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/multipath/api.h>
#include <gnuradio/sync_block.h>

#include <atomic>
#include <cstdint>

namespace gr::multipath {

/// Scales complex samples for a transmitter, limits I and Q each to +-1, and counts what it
/// limited.
///
/// A NaN leaves as 0 and counts as clipped. Every port has the same gain, tags stay on their port
/// and sample, and every method is safe from any thread.
class MULTIPATH_API headroom : public gr::sync_block {
public:
    using sptr = std::shared_ptr<headroom>;

    /// `gain` multiplies the amplitude. With `warn`, the log notes each tenfold of the count.
    static sptr make(float gain, int ports = 1, bool warn = true);
    headroom(float gain, int ports, bool warn);

    void set_gain(float gain);
    /// Samples, over all ports, whose I or Q was limited.
    std::uint64_t clipped() const { return clipped_; }
    /// Samples that passed, over all ports.
    std::uint64_t samples() const { return samples_; }
    /// The largest finite I or Q after the gain and before the limit.
    float peak() const { return peak_; }
    /// Sets both counts and the peak to zero.
    void reset();

    int work(int count, gr_vector_const_void_star& inputs, gr_vector_void_star& outputs) override;

private:
    const bool warn_;
    std::atomic<float> gain_{1}, peak_{0};
    std::atomic<std::uint64_t> clipped_{0}, samples_{0}, next_warning_{1};
};

} // namespace gr::multipath
