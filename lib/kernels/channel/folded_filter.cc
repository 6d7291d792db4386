// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/channel/folded_filter.h"

#include <limits>

namespace gr::multipath {
namespace {

constexpr int64_t max_bins = 1 << 22; // Over all links: 32 MB per knot

double transform_cost(int size) {
    const double outgrows_cache = size > 1024 ? 1.4 : 1;
    return 40 + 0.1 * size * __builtin_ctz(size) * outgrows_cache;
}

double block_cost(int size, int n_tx, int n_rx) {
    return (n_tx + 2 * n_rx) * transform_cost(size) + 0.3 * size * n_tx * n_rx;
}

} // namespace

FoldedFilter::FoldedFilter(const Loops& loops, const channel_config& config, Taps span,
                           int64_t spacing, int max_count)
    : loops_(loops), n_tx_(config.n_tx), n_rx_(config.n_rx), first_tap_(span.first) {
    const int64_t links = n_tx_ * n_rx_;
    double best = std::numeric_limits<double>::infinity();
    for (int size = min_fft_size; size <= max_fft_size && size * links <= max_bins; size *= 2) {
        const int hop = std::min((size - span.length + 1) / 16 * 16, max_count);
        if (hop <= 0)
            continue;
        const double cost = double((spacing + hop - 1) / hop) * block_cost(size, n_tx_, n_rx_) +
                            double(links) * transform_cost(size);
        if (cost < 0.9 * best) { // A longer transform must earn what it costs short calls.
            best = cost;
            size_ = size;
            hop_ = hop;
        }
    }
    inputs_ = SplitRows(n_tx_, size_);
    work_ = SplitRows(2, size_);
}

double FoldedFilter::cost(int count, int64_t spacing, size_t taps) const {
    const double fold = n_tx_ * n_rx_ * (transform_cost(size_) + double(taps));
    return block_cost(size_, n_tx_, n_rx_) + fold * count / double(spacing);
}

void FoldedFilter::fold(Knot& knot) {
    const int links = n_tx_ * n_rx_;
    const Split impulse = work_[0];
    for (int link = 0; link < links; ++link) {
        impulse.clear(size_);
        for (size_t path = 0; path < knot.taps.size(); ++path) {
            const std::complex<float> gain = knot.gains[path * links + link] / float(size_);
            const float* weights = knot.weights(path);
            const auto [first, length] = knot.taps[path];
            const Split taps = impulse + (first - first_tap_);
            for (int k = 0; k < length; ++k) {
                taps.re[k] += gain.real() * weights[k];
                taps.im[k] += gain.imag() * weights[k];
            }
        }
        loops_.forward(impulse, knot.responses[link], size_);
    }
    knot.folded = true;
}

void FoldedFilter::apply(Knot& a, Knot& b, Line share, const Piece& piece) {
    const bool steady = a.gains == b.gains && a.delays == b.delays;
    if (!a.folded)
        fold(a);
    if (!b.folded && !steady)
        fold(b);
    for (int tx = 0; tx < n_tx_; ++tx)
        loops_.forward(piece.input(tx, first_tap_ + size_), inputs_[tx], size_);

    const auto filter = [&](Knot& knot, int rx, Split y) {
        loops_.inverse_of_products(inputs_[0], knot.responses[rx * n_tx_], n_tx_, inputs_.stride(),
                                   y, size_);
        return y + (size_ - piece.count);
    };
    for (int rx = 0; rx < n_rx_; ++rx) {
        const Split from = filter(a, rx, work_[0]);
        loops_.blend(from, steady ? from : filter(b, rx, work_[1]), share, piece.output(rx),
                     piece.count);
    }
}

} // namespace gr::multipath
