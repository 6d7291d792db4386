// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/channel/knot.h"
#include "kernels/channel/piece.h"

namespace gr::multipath {

/// Folds the paths into one filter per link and knot, and applies it by overlap-save. The window
/// ends at the newest sample, so a partial block is finished at once. Each input is transformed
/// once, however many links it feeds.
class FoldedFilter {
public:
    /// Picks the cheapest transform for taps within `span` and knots `spacing` samples apart.
    FoldedFilter(const Loops& loops, const channel_config& config, Taps span, int64_t spacing,
                 int max_count);

    /// 0 if the span is too long for any transform.
    int size() const { return size_; }
    /// The most samples that one call of apply() can give.
    int hop() const { return hop_; }
    /// Roughly, in processor cycles.
    double cost(int count, int64_t spacing, size_t taps) const;

    /// Filters a piece by a + share * (b - a).
    void apply(Knot& a, Knot& b, Line share, const Piece& piece);

private:
    void fold(Knot& knot);

    const Loops& loops_;
    const int n_tx_, n_rx_;
    const int64_t first_tap_;
    int size_ = 0, hop_ = 0;
    SplitRows inputs_, work_;
};

} // namespace gr::multipath
