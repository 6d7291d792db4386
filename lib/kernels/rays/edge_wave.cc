// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/rays/edge_wave.h"

#include <algorithm>

namespace gr::multipath::rays {

Complex knife_edge_envelope(double v) {
    // It is exp(x²) erfc(x) / 2: by the series near 0, and by Laplace's continued fraction beyond.
    const Complex x = Complex(1, 1) * (std::sqrt(pi) / 2 * v);
    if (v > 2.5) {
        Complex tail = x;
        for (int n = v > 8 ? 2 : 6; n > 0; --n)
            tail = x + (n / 2.0) / tail;
        return 0.5 / std::sqrt(pi) / tail;
    }
    Complex sum = 0, term = x / std::sqrt(pi);
    for (int n = 1; std::norm(term) > 1e-16; ++n) {
        sum += term;
        term *= 2.0 * x * x / (2.0 * n + 1);
    }
    return std::polar(0.5, pi / 2 * v * v) - sum;
}

Vec around(const Edge& edge, double angle) {
    return std::cos(angle) * edge.face + std::sin(angle) * edge.normal;
}

std::optional<Vec> touching_point(const Edge& edge, Vec source, Vec observer) {
    const Vec span = edge.end - edge.start, a = source - edge.start, b = observer - edge.start;
    const double at_a = dot(a, span), at_b = dot(b, span), end = dot(span, span);
    if (std::max(at_a, at_b) < 0 || std::min(at_a, at_b) > end)
        return {};
    const double off_a = length(cross(a, span)), off_b = length(cross(b, span));
    const double at = (at_a * off_b + at_b * off_a) / (off_a + off_b);
    if (!(at >= 0 && at < end) || std::min(off_a, off_b) < 1e-6)
        return {};
    return edge.start + (at / end) * span;
}

EdgeWave::EdgeWave(const Edge& edge, Vec source, Vec point, Vec observer, double wavelength)
    : edge_(edge), in_(unit(point - source)), out_(unit(observer - point)) {
    const double near = length(point - source), far = length(observer - point);
    const double slant = length(cross(in_, unit(edge.end - edge.start)));
    reach_ = slant * near * far / (near + far);
    scale_ = std::sqrt(8 / wavelength * reach_ * slant);

    // An end that lies in a face's plane counts as just above it, for both edges of that face.
    constexpr double lift = 1e-7;
    const double opening = edge.opening;
    for (int end : {0, 1}) {
        const Vec away = end ? out_ : -1 * in_;
        double angle = std::atan2(dot(away, edge.normal), dot(away, edge.face));
        angle += angle < -lift ? 2 * pi : 0;
        for (const auto& [plane, side] : {std::pair(0.0, 1), std::pair(pi, -1),
                                          std::pair(opening, -1), std::pair(opening - pi, 1)})
            if (std::abs(angle - plane) <= lift && edge.material >= 0) {
                angle = plane + side * lift;
                grazes_ = true;
            }
        angles_[end] = angle;
    }
    for (int end : {0, 1}) // An end within the wedge is behind the face farther from the other end.
        if (angles_[end] > opening && angles_[1 - end] > opening / 2)
            angles_[end] -= 2 * pi;
    const auto [low, high] = std::minmax(angles_[0], angles_[1]);
    bend_ = high - low - pi;
    margin_ = low < 0 && high > opening ? -2 * pi : std::min(low, opening - high);
}

double EdgeWave::weight() const {
    const double bend = std::max(std::abs(bend_), 1e-12);
    if (edge_.material < 0) // What a plate sends back is counted with its surface.
        return bend < pi / 2 ? std::cos(bend) : 0;
    if (bend_ > 0)
        return std::clamp(1 + margin_ / bend, 0.0, 1.0);
    // It dies out towards a face's plane, where sight of the edge ends, and as the edge flattens.
    return std::clamp(margin_ / bend, 0.0, 1.0) * std::min((edge_.opening - pi) / bend, 1.0);
}

std::optional<std::pair<int, Vec>> EdgeWave::hidden_end() const {
    for (int end : {0, 1}) {
        if (angles_[end] < 0)
            return std::pair(end, edge_.normal);
        if (angles_[end] > edge_.opening)
            return std::pair(end, around(edge_, edge_.opening - pi / 2));
    }
    return {};
}

Complex EdgeWave::term(double bend) const {
    return knife_edge_envelope(scale_ * std::abs(std::sin(bend / 2)));
}

Field EdgeWave::from_faces(const Field& field, Complex permittivity) const {
    Field sum;
    const Vec axis = unit(edge_.end - edge_.start);
    for (int face = 0; face < 2 && !grazes_; ++face) {
        const double a = face ? edge_.opening - angles_[0] : angles_[0];
        const double b = face ? edge_.opening - angles_[1] : angles_[1];
        if (std::min(a, b) <= 0 || std::max(a, b) >= pi)
            continue;
        // 1 at the mirror direction, and 0 where either end loses sight of the face.
        const double taper = 2 / (std::sin(a) / std::sin(b) + std::sin(b) / std::sin(a));
        const double bend = a + b - pi;
        const Vec normal = face ? around(edge_, edge_.opening - pi / 2) : edge_.normal;
        const Vec after = mirrored(in_, normal), before = mirrored(out_, normal);
        // The mean of reflecting first and of turning first is the same with the ends swapped.
        const Field both =
            turned(reflected(field, in_, normal, permittivity), axis, after, out_) +
            reflected(turned(field, axis, in_, before), before, normal, permittivity);
        sum = sum + (bend * reach_ > 1e-6 ? taper : -taper) / 2 * term(bend) * both;
    }
    return sum;
}

} // namespace gr::multipath::rays
