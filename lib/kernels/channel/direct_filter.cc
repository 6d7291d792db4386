// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/channel/direct_filter.h"

namespace gr::multipath {

DirectFilter::DirectFilter(const Loops& loops, const channel_config& config)
    : loops_(loops), n_tx_(config.n_tx), n_rx_(config.n_rx), silence_(n_tx_ * n_rx_) {}

double DirectFilter::cost(int count, size_t paths, size_t taps) const {
    const double samples = (count + 31) / 32 * 32, products = double(paths) * n_tx_ * n_rx_;
    return samples * 0.12 * double(taps - paths) * n_tx_ + products * (20 + 0.2 * samples);
}

Split DirectFilter::delayed(Knot& knot, size_t path, int tx, History& history, int count) {
    const Taps taps = knot.taps[path];
    const Split x = history.window(tx, count + taps.end() - 1);
    if (taps.length == 1)
        return x;
    loops_.fir(x, knot.weights(path), taps.length, filtered_[0], count);
    return filtered_[0];
}

void DirectFilter::add_path(Knot& delays, size_t path, const std::complex<float>* from,
                            const std::complex<float>* to, Line share, History& history, int count,
                            SplitRows& out) {
    if (std::equal(silence_.begin(), silence_.end(), from) &&
        std::equal(silence_.begin(), silence_.end(), to))
        return;
    for (int tx = 0; tx < n_tx_; ++tx) {
        const Split x = delayed(delays, path, tx, history, count);
        for (int rx = 0; rx < n_rx_; ++rx) {
            const std::complex<float> start = from[rx * n_tx_ + tx];
            const std::complex<float> rise = to[rx * n_tx_ + tx] - start;
            loops_.add_ramped(x, start + share.start * rise, share.step * rise, out[rx], count);
        }
    }
}

void DirectFilter::apply(Knot& a, Knot& b, Line share, History& history, int count,
                         SplitRows& out) {
    for (int rx = 0; rx < n_rx_; ++rx)
        out[rx].clear(count);
    for (size_t path = 0; path < a.taps.size(); ++path) {
        const auto *from = &a.gains[path * silence_.size()], *to = &b.gains[path * silence_.size()];
        if (a.delays[path] != b.delays[path]) {
            add_path(a, path, from, silence_.data(), share, history, count, out);
            add_path(b, path, silence_.data(), to, share, history, count, out);
        } else {
            add_path(a, path, from, to, share, history, count, out);
        }
    }
}

void DirectFilter::apply(Knot& delays, SplitRows& gains, History& history, int count,
                         SplitRows& out) {
    for (int rx = 0; rx < n_rx_; ++rx)
        out[rx].clear(count);
    for (size_t path = 0; path < delays.taps.size(); ++path) {
        for (int tx = 0; tx < n_tx_; ++tx) {
            const Split x = delayed(delays, path, tx, history, count);
            for (int rx = 0; rx < n_rx_; ++rx)
                loops_.add_product(x, gains[(path * n_rx_ + rx) * n_tx_ + tx], out[rx], count);
        }
    }
}

} // namespace gr::multipath
