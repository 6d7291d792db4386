// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/rays/scene.h"

namespace gr::multipath::rays {

/// A metal rectangle of finite size.
struct Plate {
    explicit Plate(const Quad& corners);

    /// The point of the plate nearest to the mirror point; empty if the ends are on opposite sides.
    std::optional<Vec> brightest_point(Vec source, Vec observer) const;
    /// Kirchhoff's integral over the plate, as a share of a mirror's field by way of `point`.
    Complex share_of_mirror(Vec source, Vec point, Vec observer, double wavelength) const;

    Vec centre, normal;
    std::array<Vec, 2> axes;
    std::array<double, 2> sides;
};

} // namespace gr::multipath::rays
