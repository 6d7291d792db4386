// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/multipath/api.h>

#include <cstdint>
#include <vector>

namespace gr::multipath {

/// Turns a stream of OFDM symbols into vectors of `fft_size` samples without their prefixes.
///
/// The lengths in `cp` repeat. The first prefix starts at input sample `offset`, which may be as
/// low as -cp[0]. A tag moves to the symbol that its sample belongs to.
class MULTIPATH_API cyclic_prefix_remover : virtual public gr::block {
public:
    using sptr = std::shared_ptr<cyclic_prefix_remover>;

    static sptr make(int fft_size, const std::vector<int>& cp, int64_t offset = 0);
};

} // namespace gr::multipath
