// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/rays/path.h"
#include "kernels/rays/shooting.h"

namespace gr::multipath::rays {

struct End {
    Vec point;
    const std::vector<int>& mirrors; ///< The surfaces in its sight.
};

/// Whether any of a few points along an edge is in sight.
bool is_in_sight(const Scene& scene, const Edge& edge, Vec from);

/// The paths over one edge, with reflections by the ground and by up to one other surface.
std::vector<Path> diffracted_paths(const Scene& scene, const std::vector<Edge>& edges,
                                   const Radio& radio, End tx, End rx, Search search);

} // namespace gr::multipath::rays
