// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/rays/route.h"

#include <set>

namespace gr::multipath::rays {

constexpr int most_bounces = 10;

struct Search {
    int max_bounces;
    int64_t rays;
    int threads;
};

/// What rays from one point have found.
struct Sightings {
    std::vector<std::set<Sequence>> reaching; ///< For each target, the sequences that lead there.
    std::vector<int> mirrors;                 ///< The surfaces in sight, but for ground and plates.
};

/// Shoots and bounces rays, and tries each sequence that they meet on every target. The ground is
/// also tried at every place in a sequence, so no ray has to meet it. Plates stop the rays.
Sightings shoot(const Scene& scene, Vec origin, const std::vector<Node>& targets, Search search);

} // namespace gr::multipath::rays
