// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/simd/split.h"

namespace gr::multipath {

/// For a power of two q and a power of 1 to 3: exp(-2 pi j power (k mod q) / (4 q)), for k below q
/// or 16, whichever is more.
class Twiddles {
public:
    static const Twiddles& shared();

    Split operator()(int quarter, int power) const {
        return tables_[__builtin_ctz(quarter)][power - 1];
    }

private:
    Twiddles();

    std::vector<SplitRows> storage_;
    Split tables_[16][3];
};

} // namespace gr::multipath
