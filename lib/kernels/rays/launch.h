// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/rays/vec.h"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <future>
#include <vector>

namespace gr::multipath::rays {

/// Directions over the whole sphere, even in azimuth. They crowd towards the horizon, where the
/// long paths of a city lie: the sine of the elevation is sinh(crowding u) / sinh(crowding).
class Launcher {
public:
    Launcher(int64_t count, double crowding)
        : count_(double(count)), crowding_(crowding), flat_(1 / std::sinh(crowding)) {}

    Vec direction(int64_t index) const {
        const double golden = 0.6180339887498949 * double(index) + 0.25;
        const double growth = std::exp(crowding_ * (2 * (golden - std::floor(golden)) - 1));
        const double z = flat_ * (growth - 1 / growth) / 2,
                     level = std::sqrt(std::max(1 - z * z, 0.0));
        const double azimuth = 2 * pi * (double(index) + 0.5) / count_;
        return {level * std::cos(azimuth), level * std::sin(azimuth), z};
    }

    /// Calls `visit(direction)` for one sector's rays. Those a Fibonacci number apart are
    /// neighbours, which meet the same walls and so are traced faster in a row.
    template <class Visit>
    void launch(int sector, int sectors, Visit visit) const {
        const auto count = int64_t(count_);
        const int64_t first = count * sector / sectors, end = count * (sector + 1) / sectors;
        const int64_t stride = count > 2'000'000 ? 610 : 233;
        for (int64_t start = first; start < first + stride; ++start)
            for (int64_t index = start; index < end; index += stride)
                visit(direction(index));
    }

    /// The steradians that a ray in this direction stands for.
    double solid_angle(Vec direction) const {
        return 4 * pi * crowding_ * std::sqrt(direction.z * direction.z + flat_ * flat_) / count_;
    }

private:
    double count_, crowding_, flat_;
};

/// Calls `work(part)` for every part, on up to `threads` threads, and joins the lists that it
/// gives.
template <class Work>
auto gather_parts(int parts, int threads, Work work) {
    std::vector<decltype(work(0))> found(parts);
    std::atomic<int> next = 0;
    const auto run = [&] {
        for (int part; (part = next++) < parts;)
            found[part] = work(part);
    };
    std::vector<std::future<void>> others;
    for (int thread = 1; thread < std::min(threads, parts); ++thread)
        others.push_back(std::async(std::launch::async, run));
    run();
    for (auto& other : others)
        other.get();
    decltype(work(0)) all;
    for (auto& list : found)
        std::move(list.begin(), list.end(), std::back_inserter(all));
    return all;
}

} // namespace gr::multipath::rays
