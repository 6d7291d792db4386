// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/channel/direct_filter.h"

namespace gr::multipath {

DirectFilter::DirectFilter(const Loops& loops, const channel_config& config)
    : loops_(loops), n_tx_(config.n_tx), n_rx_(config.n_rx), silence_(n_tx_ * n_rx_) {}

double DirectFilter::cost(int count, size_t paths, size_t taps) const {
    const double samples = (count + 31) / 32 * 32, products = double(paths) * n_tx_ * n_rx_;
    return samples * 0.12 * double(taps - paths) * n_tx_ + products * (20 + 0.2 * samples);
}

Split DirectFilter::delayed(Knot& knot, size_t path, int tx, const Piece& piece) {
    const Taps taps = knot.taps[path];
    const Split x = piece.input(tx, piece.count + taps.end() - 1);
    if (taps.length == 1)
        return x;
    loops_.fir(x, knot.weights(path), taps.length, filtered_[0], piece.count);
    return filtered_[0];
}

void DirectFilter::add_path(Knot& delays, size_t path, const std::complex<float>* from,
                            const std::complex<float>* to, Line share, const Piece& piece) {
    if (std::equal(silence_.begin(), silence_.end(), from) &&
        std::equal(silence_.begin(), silence_.end(), to))
        return;
    for (int tx = 0; tx < n_tx_; ++tx) {
        const Split x = delayed(delays, path, tx, piece);
        for (int rx = 0; rx < n_rx_; ++rx) {
            const std::complex<float> start = from[rx * n_tx_ + tx];
            const std::complex<float> rise = to[rx * n_tx_ + tx] - start;
            loops_.add_ramped(x, start + share.start * rise, share.step * rise, piece.output(rx),
                              piece.count);
        }
    }
}

void DirectFilter::apply(Knot& a, Knot& b, Line share, const Piece& piece) {
    for (int rx = 0; rx < n_rx_; ++rx)
        piece.output(rx).clear(piece.count);
    for (size_t path = 0; path < a.taps.size(); ++path) {
        const auto *from = &a.gains[path * silence_.size()], *to = &b.gains[path * silence_.size()];
        if (a.delays[path] != b.delays[path]) {
            add_path(a, path, from, silence_.data(), share, piece);
            add_path(b, path, silence_.data(), to, share, piece);
        } else {
            add_path(a, path, from, to, share, piece);
        }
    }
}

void DirectFilter::apply(Knot& delays, SplitRows& gains, const Piece& piece) {
    for (int rx = 0; rx < n_rx_; ++rx)
        piece.output(rx).clear(piece.count);
    for (size_t path = 0; path < delays.taps.size(); ++path) {
        for (int tx = 0; tx < n_tx_; ++tx) {
            const Split x = delayed(delays, path, tx, piece);
            for (int rx = 0; rx < n_rx_; ++rx)
                loops_.add_product(x, gains[(path * n_rx_ + rx) * n_tx_ + tx], piece.output(rx),
                                   piece.count);
        }
    }
}

} // namespace gr::multipath
