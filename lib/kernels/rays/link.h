// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/rays/diffraction.h"

namespace gr::multipath::rays {

/// Every path between two points, once, shortest first. Half of the rays leave from each end, so
/// swapping the ends finds the same paths. Without `edges`, nothing is diffracted.
///
/// Diffracted paths with less than `floor` times the power of the strongest path are left out.
MULTIPATH_API std::vector<Path> trace_link(const Scene& scene, const std::vector<Edge>& edges,
                                           const Radio& radio, Vec tx, Vec rx, Search search,
                                           double floor);

} // namespace gr::multipath::rays
