// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/rays/diffraction.h"

#include "kernels/rays/launch.h"

namespace gr::multipath::rays {
namespace {

constexpr int parts = 64;
constexpr int most_walls_crossed = 6;

/// Reflections between one end and the edge, listed from that end, and the end's image in them.
struct Approach {
    Sequence surfaces;
    Vec image;
};

class EdgeTracer {
public:
    EdgeTracer(const Scene& scene, const Radio& radio, End tx, End rx, int max_bounces)
        : scene_(scene), radio_(radio), ends_{tx, rx}, limit_(max_bounces), route_(scene) {}

    void trace(const Edge& edge, int index) {
        edge_ = &edge;
        index_ = index;
        const std::array<bool, 2> seen{is_in_sight(scene_, edge, ends_[0].point),
                                       is_in_sight(scene_, edge, ends_[1].point)};
        if (!seen[0] && !seen[1])
            return;
        std::array<std::vector<Approach>, 2> plain, by_mirror;
        for (int end : {0, 1}) {
            plain[end] = {approach(end, {}), approach(end, {ground})};
            for (const int mirror : ends_[end].mirrors) {
                if (seen[1 - end] && may_reach(ends_[end].point, scene_.surface(mirror))) {
                    by_mirror[end].push_back(approach(end, {mirror}));
                    by_mirror[end].push_back(approach(end, {ground, mirror}));
                    by_mirror[end].push_back(approach(end, {mirror, ground}));
                }
            }
        }
        join(plain[0], plain[1]);
        join(by_mirror[0], plain[1]);
        join(plain[0], by_mirror[1]);
    }

    std::vector<Path> paths;

private:
    Approach approach(int end, Sequence surfaces) const {
        const Vec image = image_of(scene_, ends_[end].point, surfaces.begin(), surfaces.end());
        return {std::move(surfaces), image};
    }

    /// Whether, seen from above, the edge enters the beam that a wall reflects.
    bool may_reach(Vec from, const Surface& mirror) const {
        if (std::max(mirror.height_of(edge_->start), mirror.height_of(edge_->end)) < edge_clearance)
            return false;
        if (mirror.normal.z > 0.5)
            return true;
        const Vec image = mirror.image_of(from);
        const auto side = [&](int corner, Vec point) {
            return cross(scene_.quad(mirror)[corner] - image, point - image).z;
        };
        return std::max(side(0, edge_->start), side(0, edge_->end)) >= 0 &&
               std::min(side(1, edge_->start), side(1, edge_->end)) <= 0;
    }

    void join(const std::vector<Approach>& before, const std::vector<Approach>& after) {
        for (const Approach& first : before)
            for (const Approach& second : after)
                if (first.surfaces.size() + second.surfaces.size() <= limit_)
                    attempt(first, second);
    }

    void attempt(const Approach& before, const Approach& after) {
        const auto point = touching_point(*edge_, before.image, after.image);
        if (!point || point->z <= 0)
            return;
        const EdgeWave wave(*edge_, before.image, *point, after.image, radio_.wavelength);
        const Node corner{*point, *point + edge_clearance * around(*edge_, edge_->opening / 2)};
        const auto hidden = wave.hidden_end();
        if (hidden && wave.weight() == 0)
            return;
        onward_.assign(after.surfaces.rbegin(), after.surfaces.rend());
        if (hidden)
            return cross_face(before, after, corner, wave);
        route_.start(ends_[0].point);
        if (!route_.extend(before.surfaces, corner) || !route_.extend(onward_, receiver()) ||
            !route_.is_clear())
            return;

        // A face's term stands in for a reflection, so it counts as one.
        const bool faces = before.surfaces.size() + onward_.size() < limit_ && edge_->material >= 0;
        Wave fields(scene_, radio_, route_);
        const size_t at = fields.advance();
        const Node &previous = route_.nodes[at - 1], &next = route_.nodes[at + 1];
        // Close to the boundary, the test that decided on the straight ray decides here too.
        const bool shadowed = std::abs(wave.miss()) < edge_clearance
                                  ? !scene_.is_clear(next.probe, previous.probe)
                                  : wave.miss() < 0;
        const Complex direct = wave.direct(shadowed);
        for (Field& field : fields.fields)
            field =
                direct * turned(field, axis(), route_.nodes[at].arriving, next.arriving) +
                (faces ? wave.from_faces(field, radio_.permittivities[edge_->material]) : Field{});
        keep(fields);
    }

    /// One end lies behind a face of the edge: the ray runs along that face, and bends again.
    void cross_face(const Approach& before, const Approach& after, Node corner,
                    const EdgeWave& wave) {
        const auto [end, normal] = *wave.hidden_end();
        if (!scene_.is_clear(corner.probe, ends_[1 - end].point) &&
            (end ? before : after).surfaces.empty())
            return;
        const Vec to_end = (end ? after : before).image - corner.point;
        const double depth = -dot(to_end, normal), distance = length(to_end + depth * normal);
        const Vec along = (1 / distance) * (to_end + depth * normal);
        double run = -2 * edge_clearance;
        for (int wall = 0; wall < most_walls_crossed && distance > edge_clearance; ++wall) {
            const auto hit =
                scene_.first_hit(corner.point + run * along - edge_clearance * normal, along);
            if (!hit || hit->surface == ground || (run += hit->distance) >= distance)
                return;
            const Vec outward = scene_.surface(hit->surface).normal,
                      exit = corner.point + run * along;
            const Node far{exit, exit + edge_clearance * (normal + outward)};
            route_.start(ends_[0].point);
            if (dot(outward, along) > 0 && route_.extend(before.surfaces, end ? corner : far) &&
                route_.extend({}, end ? far : corner) && route_.extend(onward_, receiver()) &&
                route_.is_clear()) {
                // The second bend costs what a knife edge does beyond its 6 dB.
                const double v_squared =
                    2 / radio_.wavelength * run * depth * depth / (distance * (distance - run));
                return keep_bent_twice(wave.direct(true) /
                                       std::sqrt(1 + v_squared / (0.45 * 0.45)));
            }
            run += 4 * scene_.clearance();
        }
    }

    void keep_bent_twice(Complex share) {
        Wave fields(scene_, radio_, route_);
        const size_t at = fields.advance();
        for (Field& field : fields.fields)
            field = share *
                    turned(field, axis(), route_.nodes[at].arriving, route_.nodes[at + 2].arriving);
        fields.advance();
        keep(fields);
    }

    void keep(Wave& fields) {
        fields.advance();
        if (Path path = fields.arrive(index_); path.power() > 0)
            paths.push_back(std::move(path));
    }

    Vec axis() const { return unit(edge_->end - edge_->start); }
    Node receiver() const { return {ends_[1].point, ends_[1].point}; }

    const Scene& scene_;
    const Radio& radio_;
    const std::array<End, 2> ends_;
    const size_t limit_;
    Route route_;
    Sequence onward_;
    const Edge* edge_ = nullptr;
    int index_ = 0;
};

} // namespace

bool is_in_sight(const Scene& scene, const Edge& edge, Vec from) {
    const Vec span = edge.end - edge.start, second_face = around(edge, edge.opening - pi / 2);
    if (std::max(dot(from - edge.start, edge.normal), dot(from - edge.start, second_face)) <
        -edge_clearance)
        return false;
    const Vec start = edge.start + edge_clearance * around(edge, edge.opening / 2);
    const int steps = std::clamp(int(length(span) / 2), 1, 32);
    for (int step = 0; step <= steps; ++step)
        if (scene.is_clear(from, start + std::clamp(double(step) / steps, 0.01, 0.99) * span))
            return true;
    return false;
}

std::vector<Path> diffracted_paths(const Scene& scene, const std::vector<Edge>& edges,
                                   const Radio& radio, End tx, End rx, Search search) {
    return gather_parts(parts, search.threads, [&](int part) {
        EdgeTracer tracer(scene, radio, tx, rx, search.max_bounces);
        for (size_t index = part; index < edges.size(); index += parts)
            tracer.trace(edges[index], int(index));
        return std::move(tracer.paths);
    });
}

} // namespace gr::multipath::rays
