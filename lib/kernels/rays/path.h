// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/rays/route.h"

namespace gr::multipath::rays {

/// One way from the transmitter to the receiver.
struct Path {
    std::vector<Vec> points; ///< Both ends included.
    std::vector<int> causes; ///< Of each point between: a surface, or -1 less an edge's index.
    Vec departure, arrival;  ///< The directions of travel.
    double length;
    /// [received][sent] amplitudes, vertical then horizontal, without the phase of the length.
    std::array<std::array<Complex, 2>, 2> gains;

    double power() const;
};

/// The two fields that leave the transmitter, on their way along a route.
class Wave {
public:
    Wave(const Scene& scene, const Radio& radio, const Route& route);

    /// Passes the reflections up to the next edge, or to the end; returns that node's index.
    size_t advance();
    /// `edge` is the index of the edge that the route touches, if any.
    Path arrive(int edge = -1) const;

    std::array<Field, 2> fields;

private:
    Complex plate_share(size_t at);

    const Scene& scene_;
    const Radio& radio_;
    const Route& route_;
    size_t node_ = 0;
    double behind_ = 0; ///< How far back the wave seems to have started.
};

} // namespace gr::multipath::rays
