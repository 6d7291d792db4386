// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/channel/knot.h"
#include "kernels/channel/piece.h"

namespace gr::multipath {

/// Applies the paths one by one: cheapest for few paths, short calls, far echoes or fast fading.
class DirectFilter {
public:
    static constexpr int max_count = 512;

    DirectFilter(const Loops& loops, const channel_config& config);

    /// Roughly, in processor cycles; `taps` is the sum over the paths.
    double cost(int count, size_t paths, size_t taps) const;

    /// The channel is a + share * (b - a).
    void apply(Knot& a, Knot& b, Line share, const Piece& piece);
    /// `gains` has a row per path and link, and a gain for every sample.
    void apply(Knot& delays, SplitRows& gains, const Piece& piece);

private:
    Split delayed(Knot& knot, size_t path, int tx, const Piece& piece);
    void add_path(Knot& delays, size_t path, const std::complex<float>* from,
                  const std::complex<float>* to, Line share, const Piece& piece);

    const Loops& loops_;
    const int n_tx_, n_rx_;
    const std::vector<std::complex<float>> silence_;
    SplitRows filtered_{1, max_count};
};

} // namespace gr::multipath
