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
        : scene_(scene), origin_(origin), targets_(targets),
          limit_(std::min(max_bounces, most_bounces)), route_(scene) {
        try_with_ground();
    }

    void add(Vec direction) {
        const int k = bundle_.count++;
        bundle_.origins[k] = origin_;
        bundle_.directions[k] = direction;
        histories_[k] = {};
        if (bundle_.count == Bundle::capacity)
            follow_all();
    }

    /// Bounces the rays that were added until none is left.
    void follow_all() {
        while (bundle_.count > 0) {
            scene_.first_hits(bundle_);
            int alive = 0;
            for (int k = 0; k < bundle_.count; ++k) {
                if (bundle_.hits[k] && bounce(k)) {
                    bundle_.origins[alive] = bundle_.origins[k];
                    bundle_.directions[alive] = bundle_.directions[k];
                    histories_[alive++] = histories_[k];
                }
            }
            bundle_.count = alive;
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
    /// The surfaces that a ray has met, but for the ground. That it meets once at most, as walls
    /// and roofs never turn it down again.
    struct History {
        std::array<int, most_bounces> surfaces;
        size_t count = 0;
        uint64_t hash = 1;
    };

    /// Reflects a ray and tries what it has met; false if it need go no further.
    bool bounce(int k) {
        const Hit hit = *bundle_.hits[k];
        const Surface& surface = scene_.surface(hit.surface);
        Vec &from = bundle_.origins[k], &direction = bundle_.directions[k];
        if (surface.is_plate() || dot(direction, surface.normal) >= 0)
            return false;
        from = from + hit.distance * direction;
        from = from + (scene_.clearance() - surface.height_of(from)) * surface.normal;
        direction = mirrored(direction, surface.normal);
        if (hit.surface != ground) {
            History& met = histories_[k];
            met.surfaces[met.count++] = hit.surface;
            met.hash = hashed(met.hash, hit.surface);
            if (const bool fresh = is_new(met.hash); fresh && met.count == 1) {
                finds.emplace_back(-1, Sequence{hit.surface});
            } else if (fresh) {
                mirrors_.assign(met.surfaces.begin(), met.surfaces.begin() + met.count);
                try_with_ground();
            }
        }
        return histories_[k].count < limit_;
    }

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
    Bundle bundle_;
    std::array<History, Bundle::capacity> histories_;
    Sequence mirrors_, grounded_;
    std::array<uint64_t, 4096> recent_{};
};

} // namespace

Sightings shoot(const Scene& scene, Vec origin, const std::vector<Node>& targets, Search search) {
    const Launcher launcher(search.rays, crowding);
    const auto finds = gather_parts(parts, search.threads, [&](int part) {
        Shooter shooter(scene, origin, targets, search.max_bounces);
        if (search.max_bounces > 0)
            launcher.launch(part, parts, [&](Vec direction) { shooter.add(direction); });
        shooter.follow_all();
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
