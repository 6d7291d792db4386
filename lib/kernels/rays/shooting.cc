// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/rays/shooting.h"

#include "kernels/rays/launch.h"

#include <utility>

namespace gr::multipath::rays {
namespace {

constexpr int parts = 32;
constexpr double crowding = 6; // Every halving of the elevation, to 0.3 degrees, has as many rays.

/// A sequence and the target that it reaches; or, with the target -1, a surface in sight.
using Find = std::pair<int, Sequence>;

class Shooter {
public:
    Shooter(const Scene& scene, Vec origin, const std::vector<Node>& targets, int max_bounces)
        : scene_(scene), origin_(origin), targets_(targets), limit_(max_bounces), route_(scene) {
        try_with_ground();
    }

    void follow(Vec direction) {
        Vec from = origin_;
        uint64_t all_hash = 1, mirrors_hash = 2;
        all_.clear();
        mirrors_.clear();
        while (mirrors_.size() < limit_) {
            const auto hit = scene_.first_hit(from, direction);
            if (!hit)
                return;
            const Surface& surface = scene_.surface(hit->surface);
            if (surface.is_plate() || dot(direction, surface.normal) >= 0)
                return;
            from = from + hit->distance * direction;
            from = from + (scene_.clearance() - surface.height_of(from)) * surface.normal;
            direction = mirrored(direction, surface.normal);
            all_.push_back(hit->surface);
            all_hash = hashed(all_hash, hit->surface);
            if (hit->surface != ground) {
                mirrors_.push_back(hit->surface);
                mirrors_hash = hashed(mirrors_hash, hit->surface);
                if (const bool fresh = is_new(mirrors_hash); fresh && mirrors_.size() == 1)
                    finds.emplace_back(-1, mirrors_);
                else if (fresh)
                    try_with_ground();
            }
            if (all_.size() > mirrors_.size() + 1 && all_.size() <= limit_ && is_new(all_hash))
                attempt(all_);
        }
    }

    /// Single reflections are few enough to try them all, so none depends on a ray meeting it.
    void try_alone(int surface) {
        mirrors_.assign(1, surface);
        if (limit_ > 0 && !scene_.surface(surface).is_plate())
            try_with_ground();
    }

    std::vector<Find> finds;

private:
    static uint64_t hashed(uint64_t hash, int surface) {
        hash = (hash + surface) * 0x9e3779b97f4a7c15;
        return hash ^ (hash >> 29);
    }

    /// It may forget, which only repeats some work.
    bool is_new(uint64_t hash) {
        return std::exchange(recent_[hash % recent_.size()], hash) != hash;
    }

    void try_with_ground() {
        attempt(mirrors_);
        for (size_t place = 0; place <= mirrors_.size() && mirrors_.size() < limit_; ++place) {
            grounded_ = mirrors_;
            grounded_.insert(grounded_.begin() + place, ground);
            attempt(grounded_);
        }
    }

    void attempt(const Sequence& sequence) {
        for (size_t target = 0; target < targets_.size(); ++target) {
            route_.start(origin_);
            if (route_.extend(sequence, targets_[target]) && route_.is_clear())
                finds.emplace_back(int(target), sequence);
        }
    }

    const Scene& scene_;
    const Vec origin_;
    const std::vector<Node>& targets_;
    const size_t limit_;
    Route route_;
    Sequence all_, mirrors_, grounded_;
    std::array<uint64_t, 4096> recent_{};
};

} // namespace

Sightings shoot(const Scene& scene, Vec origin, const std::vector<Node>& targets, Search search) {
    const Launcher launcher(search.rays, crowding);
    const auto finds = gather_parts(parts, search.threads, [&](int part) {
        Shooter shooter(scene, origin, targets, search.max_bounces);
        const int64_t end = search.max_bounces ? search.rays * (part + 1) / parts : 0;
        for (int64_t ray = search.rays * part / parts; ray < end; ++ray)
            shooter.follow(launcher.direction(ray));
        for (int surface = ground + 1 + part; surface < scene.surface_count(); surface += parts)
            shooter.try_alone(surface);
        return std::move(shooter.finds);
    });
    Sightings seen{std::vector<std::set<Sequence>>(targets.size()), {}};
    std::set<int> mirrors;
    for (const auto& [target, sequence] : finds) {
        if (target < 0)
            mirrors.insert(sequence[0]);
        else
            seen.reaching[target].insert(sequence);
    }
    seen.mirrors.assign(mirrors.begin(), mirrors.end());
    return seen;
}

} // namespace gr::multipath::rays
