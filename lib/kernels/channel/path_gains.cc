// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/channel/path_gains.h"

#include <algorithm>

namespace gr::multipath {
namespace {

constexpr int64_t closest_knots = 8, farthest_knots = 1 << 20;

/// The earliest path is always among them, as its K can change.
std::vector<int> scattering_paths(const path_list& list) {
    std::vector<int> members;
    const int earliest = earliest_path(list);
    for (int p = 0; p < int(list.paths.size()); ++p)
        if (p == earliest || std::isfinite(list.paths[p].k_factor))
            members.push_back(p);
    return members;
}

} // namespace

PathGains::PathGains(const channel_config& config, std::shared_ptr<const path_list> list)
    : config_(config), list_(std::move(list)), links_(config.n_tx * config.n_rx),
      earliest_(earliest_path(*list_)), scattering_paths_(scattering_paths(*list_)),
      scattering_(config, list_->paths, scattering_paths_), doppler_factor_(scattering_.speed()) {
    for (const path& path : list_->paths) {
        amplitudes_.push_back(amplitudes(path, rice_angle(path.k_factor)));
        largest_shift_ = std::max(largest_shift_, std::abs(path.doppler_shift));
    }
    if (!list_->motion.times.empty())
        keyframes_.emplace(*list_, links_);
    if (config.shadowing_db > 0) { // It has a corner at each point: 500 knots apart, they vanish.
        const double points = shadowing_.emplace(config).points_per_cycle();
        doppler_factor_ = std::max(doppler_factor_, 500 * points * radians_per_knot / two_pi);
    }
}

PathGains::Amplitudes PathGains::amplitudes(const path& path, double rice_angle) {
    // Unlike the cosine, the sine of the complement is exactly 0 for a path that does not fade.
    return {float(path.amplitude * std::sin(rice_angle)),
            float(path.amplitude * std::sin(two_pi / 4 - rice_angle))};
}

void PathGains::evaluate(const Layer& layer, int64_t n, std::complex<float>* gains,
                         double* delays) {
    const std::vector<path>& paths = list_->paths;
    if (const double angle = layer.rice.at(n); angle != earliest_angle_)
        amplitudes_[earliest_] = amplitudes(paths[earliest_], earliest_angle_ = angle);

    const double cycles = layer.doppler.at(n);
    const std::complex<float>* scattered = scattering_.at(cycles, n);
    auto member = scattering_paths_.begin();
    for (int p = 0; p < int(paths.size()); ++p) {
        const path& path = paths[p];
        std::complex<float>* row = gains + p * links_;
        delays[p] = path.delay;
        if (member != scattering_paths_.end() && *member == p) {
            for (int link = 0; link < links_; ++link)
                row[link] = amplitudes_[p].scattered * *scattered++;
            ++member;
        } else {
            std::fill_n(row, links_, 0);
        }
        if (amplitudes_[p].direct == 0)
            continue;
        const double phase =
            path.phase + path.los_doppler * cycles + path.doppler_shift * double(n);
        const std::complex<float> direct = amplitudes_[p].direct * phasor(phase);
        const auto& matrices = list_->los_matrices;
        for (int link = 0; link < links_; ++link)
            row[link] += matrices.empty() ? direct : direct * matrices[p * links_ + link];
    }

    if (keyframes_)
        keyframes_->apply(n - layer.start, gains, delays);
    if (shadowing_) {
        const float shadow = shadowing_->amplitude(cycles);
        for (size_t k = 0; k < paths.size() * links_; ++k)
            gains[k] *= shadow;
    }
}

Segment PathGains::segment(const Layer& layer, int64_t n) const {
    const Ramp& rice = layer.rice;
    int64_t begin =
        std::max({layer.start, layer.doppler.start, n < rice.end ? rice.start : rice.end});
    int64_t end = rice.next_bend(n);
    double rate =
        two_pi * (layer.doppler.rate * doppler_factor_ + largest_shift_) + std::abs(rice.slope(n));
    if (keyframes_) {
        const Keyframes::Interval interval = keyframes_->locate(n - layer.start);
        begin = std::max(begin, layer.start + interval.begin);
        end = std::min(end, layer.start + interval.end);
        rate += keyframes_->rate(interval);
    }

    int64_t spacing = farthest_knots;
    if (rate * farthest_knots > radians_per_knot)
        spacing = std::max<int64_t>(int64_t(radians_per_knot / rate), 1);
    if (spacing > 64)
        spacing -= spacing % 16; // Whole SIMD vectors
    const int64_t block =
        config_.generator == fading_generator::block ? config_.block_length : never;
    if (std::min(spacing, block) < closest_knots && !moves_delays())
        return {n, n, end, 1, true};

    begin = std::max(begin, n - n % block);
    end = std::min(end, n - n % block + block);
    const int64_t knot = n - n % spacing, next = knot + spacing;
    return {std::max(begin, knot), std::min(next, end - 1), std::min(next, end),
            std::min(spacing, block)};
}

} // namespace gr::multipath
