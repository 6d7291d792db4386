// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/channel/history.h"

namespace gr::multipath {

/// Samples that a filter takes in one go: where their input lies, and where their output goes.
struct Piece {
    History& history;
    SplitRows& rows; ///< One per receive antenna.
    int count;
    int offset = 0; ///< Of the output in its row.
    int lag = 0;    ///< Newer samples in the history; at most History::max_lag.

    /// The window that starts `back` samples before the piece's end.
    Split input(int tx, int64_t back) const { return history.window(tx, back + lag); }
    Split output(int rx) const { return rows[rx] + offset; }
};

} // namespace gr::multipath
