// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/channel/timeline.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <tuple>

namespace gr::multipath {
namespace {

constexpr size_t remembered_changes = 16384;

auto fields(const Layer& l) {
    return std::tie(l.paths, l.start, l.doppler.origin, l.doppler.rate, l.doppler.start,
                    l.rice.from, l.rice.to, l.rice.start, l.rice.end);
}

double wanted_rice_angle(const Epoch& epoch, const path_list& list) {
    return rice_angle(epoch.k_factor < 0 ? list.paths[earliest_path(list)].k_factor
                                         : epoch.k_factor);
}

} // namespace

bool Layer::operator==(const Layer& other) const {
    return fields(*this) == fields(other);
}

double rice_angle(double k_factor) {
    return std::atan(std::sqrt(k_factor));
}

int earliest_path(const path_list& list) {
    const auto sooner = [](const path& a, const path& b) { return a.delay < b.delay; };
    return int(std::min_element(list.paths.begin(), list.paths.end(), sooner) - list.paths.begin());
}

Timeline::Timeline(const channel_change& initial, int64_t transition) : transition_(transition) {
    entries_.push_back({0, initial, changed({}, initial, 0)});
}

size_t Timeline::count_up_to(int64_t n) const {
    const auto before = [](int64_t sample, const Entry& entry) { return sample < entry.start; };
    return std::upper_bound(entries_.begin(), entries_.end(), n, before) - entries_.begin();
}

void Timeline::insert(const channel_change& change, int64_t at) {
    const size_t place = count_up_to(at);
    entries_.insert(entries_.begin() + place, {at, change, {}});
    for (size_t i = place; i < entries_.size(); ++i)
        entries_[i].epoch = changed(entries_[i - 1].epoch, entries_[i].change, entries_[i].start);
}

Epoch Timeline::at(int64_t n) const {
    const size_t next = count_up_to(n);
    if (next == 0)
        throw std::invalid_argument("samples must be at least " +
                                    std::to_string(entries_[0].start) + ": only the last " +
                                    std::to_string(remembered_changes) + " changes are remembered");
    Epoch epoch = settled(entries_[next - 1].epoch, n);
    epoch.until =
        std::min({next < entries_.size() ? entries_[next].start : never, epoch.share.next_bend(n),
                  epoch.gain.next_bend(n), epoch.noise.next_bend(n)});
    return epoch;
}

void Timeline::forget_old(int64_t now) {
    for (size_t past = count_up_to(now); past > remembered_changes; --past)
        entries_.pop_front();
}

std::set<const path_list*> Timeline::paths_from(int64_t now) const {
    const Epoch epoch = at(now);
    std::set<const path_list*> lists{epoch.incoming.paths.get(), epoch.outgoing.paths.get(),
                                     epoch.waiting.get()};
    for (size_t i = count_up_to(now); i < entries_.size(); ++i)
        lists.insert(entries_[i].change.paths.get());
    return lists;
}

Epoch Timeline::settled(Epoch epoch, int64_t n) const {
    if (epoch.waiting && n >= epoch.share.end)
        bring_in(epoch, epoch.waiting, epoch.share.end);
    if (n >= epoch.share.end)
        epoch.outgoing = {};
    return epoch;
}

void Timeline::bring_in(Epoch& epoch, std::shared_ptr<const path_list> paths, int64_t n) const {
    epoch.waiting = nullptr;
    if (paths == epoch.incoming.paths && paths->motion.times.empty())
        return;
    if (n >= epoch.share.end) {
        epoch.outgoing = epoch.incoming;
        epoch.share = {0, 1, n, n + transition_at(n)};
    } else if (n > epoch.share.start) { // Cutting a crossfade short would click.
        epoch.waiting = std::move(paths);
        return;
    }
    const double angle = wanted_rice_angle(epoch, *paths);
    epoch.incoming = {std::move(paths), n, epoch.incoming.doppler, {angle, angle}};
}

Epoch Timeline::changed(Epoch epoch, const channel_change& change, int64_t n) const {
    epoch = settled(std::move(epoch), n);
    epoch.snr = change.snr.value_or(epoch.snr);
    epoch.signal_power = change.signal_power.value_or(epoch.signal_power);
    epoch.k_factor = change.k_factor.value_or(epoch.k_factor);
    if (change.paths)
        bring_in(epoch, change.paths, n);
    if (change.doppler) {
        epoch.incoming.doppler.set_rate(*change.doppler, n);
        epoch.outgoing.doppler = epoch.incoming.doppler;
    }
    if (change.frequency_offset)
        epoch.carrier.set_rate(*change.frequency_offset, n);
    const int64_t length = transition_at(n);
    if (change.k_factor)
        epoch.incoming.rice.aim(wanted_rice_angle(epoch, *epoch.incoming.paths), n, length);
    if (change.gain)
        epoch.gain.aim(*change.gain, n, length);
    epoch.noise.aim(std::sqrt(epoch.signal_power / epoch.snr), n, length);
    return epoch;
}

} // namespace gr::multipath
