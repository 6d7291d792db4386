// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/channel/interpolator.h"
#include "kernels/simd/split.h"

namespace gr::multipath {

/// The channel frozen at one sample.
struct Knot {
    int64_t sample = -1;
    std::vector<std::complex<float>> gains; ///< Per path and link.
    std::vector<double> delays;
    std::vector<Taps> taps;
    std::vector<float> all_weights;
    SplitRows responses; ///< Per link; filled only once a FoldedFilter needs them.
    bool folded = false;

    float* weights(size_t path) { return &all_weights[path * (all_weights.size() / taps.size())]; }
};

} // namespace gr::multipath
