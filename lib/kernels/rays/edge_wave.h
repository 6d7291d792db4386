// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/rays/scene.h"

namespace gr::multipath::rays {

/// Metres off an edge at which it is tested for sight: more than a footprint's rounding.
constexpr double edge_clearance = 0.03;

/// The knife-edge field for v >= 0, without the phase of the longer way: F(v) exp(j pi v² / 2).
Complex knife_edge_envelope(double v);

/// The direction at an angle round an edge, square to it.
Vec around(const Edge& edge, double angle);

/// Where the shortest way from `source` to `observer` touches the edge, if it does.
std::optional<Vec> touching_point(const Edge& edge, Vec source, Vec observer);

/// The wave that an edge sends from a source to an observer. Each boundary of a shadow, of the
/// direct ray and of each face's reflection, gets the knife-edge term that closes its jump.
class EdgeWave {
public:
    EdgeWave(const Edge& edge, Vec source, Vec point, Vec observer, double wavelength);

    /// Of the direct ray's term, 0 to 1. The two edges of a thin wall share one term between them.
    double weight() const;
    /// The end, 0 or 1, that lies behind a face, and that face's normal.
    std::optional<std::pair<int, Vec>> hidden_end() const;
    /// Metres by which the straight way misses the edge; negative in the shadow.
    double miss() const { return -bend_ * reach_; }

    /// The direct ray's term, as a share of the free-space field over the whole way.
    Complex direct(bool shadowed) const { return (shadowed ? weight() : -weight()) * term(bend_); }
    /// The faces' terms for a field that arrives from the source.
    Field from_faces(const Field& field, Complex permittivity) const;

private:
    Complex term(double bend) const;

    const Edge& edge_;
    Vec in_, out_;
    std::array<double, 2> angles_; ///< Of source and observer.
    double reach_, scale_, bend_, margin_;
    bool grazes_ = false;
};

} // namespace gr::multipath::rays
