// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/rays/scene.h"

#include <cstdint>

namespace gr::multipath::rays {

struct Survey {
    Vec tx;
    Vec corner; ///< The grid's south-west corner, at the receivers' height.
    double cell;
    int columns, rows;
    int polarisation, max_bounces;
    int64_t rays; ///< From the transmitter, in all parts together. Edges and plates add their own.
    int parts;
};

/// Adds one part's share of the mean power gain in each cell, row by row, to `gains`.
///
/// Paths add by power. Each ray counts by the length that it runs within a thin slab around the
/// grid, so rays that graze the grid are no noisier than others.
MULTIPATH_API void cover(const Scene& scene, const std::vector<Edge>& edges, const Radio& radio,
                         const Survey& survey, int part, double* gains);

} // namespace gr::multipath::rays
