// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/multipath/channel.h>

#include <deque>
#include <limits>
#include <set>

namespace gr::multipath {

constexpr int64_t never = int64_t(1) << 62;

/// A value that moves linearly to its target, and stays there.
struct Ramp {
    double from = 0, to = 0;
    int64_t start = 0, end = 0;

    double slope(int64_t n) const { return n < end ? (to - from) / double(end - start) : 0; }
    double at(int64_t n) const { return n < end ? from + slope(n) * double(n - start) : to; }
    int64_t next_bend(int64_t n) const { return n < end ? end : never; }

    void aim(double target, int64_t n, int64_t length) {
        if (target != to)
            *this = {at(n), target, n, n + length};
    }
};

/// Counts cycles at a rate that can change without a jump.
struct Clock {
    double origin = 0, rate = 0;
    int64_t start = 0;

    double at(int64_t n) const { return origin + rate * double(n - start); }

    void set_rate(double new_rate, int64_t n) {
        if (new_rate != rate)
            *this = {at(n), new_rate, n};
    }
};

/// A list of paths with all that its gains depend on.
struct Layer {
    std::shared_ptr<const path_list> paths;
    int64_t start = 0;
    Clock doppler;
    Ramp rice; ///< The earliest path's rice_angle.

    bool operator==(const Layer& other) const;
};

/// The line of sight takes the sine of this angle as its amplitude, and the scatter the cosine.
double rice_angle(double k_factor);
int earliest_path(const path_list& list);

/// The state of a channel from one change to the next.
struct Epoch {
    Layer incoming, outgoing;
    Ramp share{1, 1}; ///< Of `incoming`; `outgoing` has the rest.
    Ramp gain{1, 1}, noise;
    Clock carrier;
    double snr = std::numeric_limits<double>::infinity(), signal_power = 1, k_factor = -1;
    std::shared_ptr<const path_list> waiting; ///< Asked for while another was still fading in.
    int64_t until = never;                    ///< The next change, or the next end of a ramp.
};

/// The changes of a channel, past and future, and the state that they lead to at any sample.
class Timeline {
public:
    Timeline(const channel_change& initial, int64_t transition);

    void insert(const channel_change& change, int64_t at);
    /// Throws if `n` lies before the changes that are remembered.
    Epoch at(int64_t n) const;
    /// Keeps memory flat: drops the oldest of the changes before `now`.
    void forget_old(int64_t now);
    std::set<const path_list*> paths_from(int64_t now) const;

private:
    struct Entry {
        int64_t start;
        channel_change change;
        Epoch epoch;
    };

    size_t count_up_to(int64_t n) const;
    Epoch settled(Epoch epoch, int64_t n) const;
    Epoch changed(Epoch epoch, const channel_change& change, int64_t n) const;
    void bring_in(Epoch& epoch, std::shared_ptr<const path_list> paths, int64_t n) const;
    /// Before the first sample there is nothing to click against.
    int64_t transition_at(int64_t n) const { return n == 0 ? 0 : transition_; }

    int64_t transition_;
    std::deque<Entry> entries_;
};

} // namespace gr::multipath
