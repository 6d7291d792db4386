// SPDX-License-Identifier: GPL-3.0-or-later
// The channel: cuts the stream into pieces, and keeps live changes off the streaming thread.
#include "kernels/channel/renderer.h"
#include "kernels/channel/truth.h"
#include "kernels/channel/validate.h"
#include "kernels/simd/flush_denormals.h"

#include <atomic>
#include <map>
#include <mutex>

namespace gr::multipath {
namespace {

constexpr int64_t noise_page = 1 << 20; // Samples that share one set of noise keys

Line line_from(const Ramp& ramp, int64_t n) {
    return {float(ramp.at(n)), float(ramp.slope(n))};
}

uint32_t fixed_point(double cycles) {
    return uint32_t(std::llround((cycles - std::floor(cycles)) * 0x1p32));
}

class Engine final : public channel {
public:
    Engine(const channel_config& config, const channel_change& initial)
        : config_(validated(config)), interpolator_(config),
          timeline_(validated(initial, config), config.transition), truth_(config_, interpolator_),
          history_(loops_, config.n_tx, {}), rendered_(config.n_rx, Renderer::max_count),
          fading_out_(config.n_rx, Renderer::max_count) {
        auto renderer = make_renderer(initial, 0);
        history_ = history_.widened(renderer->extent());
        renderers_[initial.paths.get()] = std::move(renderer);
        enter_epoch();
    }

    void process(const sample* const* in, sample* const* out, size_t count) override {
        stream(in, 0, out, count);
    }

    void feed(sample value, sample* const* out, size_t count) override {
        stream(nullptr, value, out, count);
    }

    void skip(int64_t count) override {
        const auto lock = lock_state();
        require(count >= 0 && count <= last_sample - position_,
                "samples must be at least 0, and keep channel time under 2^53");
        position_ += count;
        history_.clear();
        enter_epoch();
    }

    void schedule(const channel_change& change, int64_t at) override {
        validated(change, config_);
        require(at <= last_sample, "sample must be at most 2^53");
        const std::lock_guard one_at_a_time(schedule_mutex_);

        // Whatever is slow to build or to free is built and freed while the stream runs on.
        std::unique_ptr<Renderer> renderer;
        std::optional<History> wider;
        std::vector<std::unique_ptr<Renderer>> unused;
        if (change.paths && !renderers_.count(change.paths.get())) {
            renderer = make_renderer(change, std::max<int64_t>(at, position_));
            if (!history_.covers(renderer->extent()))
                wider = history_.widened(renderer->extent());
        }

        const auto lock = lock_state();
        if (wider) {
            wider->copy_from(history_);
            std::swap(*wider, history_);
        }
        if (renderer)
            renderers_[change.paths.get()] = std::move(renderer);
        timeline_.insert(change, std::max<int64_t>(at, position_));
        timeline_.forget_old(position_);
        enter_epoch();
        if (renderers_.size() > renderer_limit_)
            unused = take_unused_renderers();
    }

    channel_truth truth(const int64_t* samples, size_t count) override {
        const std::lock_guard one_at_a_time(truth_mutex_);
        channel_truth truth =
            truth_.read(samples, count, [this](int64_t n) { return epoch_at(n); });
        if (count == 0)
            truth.columns = paths()->paths.size();
        return truth;
    }

    const channel_config& config() const override { return config_; }
    int latency() const override { return interpolator_.latency(); }
    int64_t position() const override { return position_; }

    int64_t memory() const override {
        const auto lock = lock_state();
        return std::max(
            {incoming_->memory(), outgoing_ ? outgoing_->memory() : 0, int64_t(latency())});
    }

    double doppler() const override {
        const auto lock = lock_state();
        return epoch_.incoming.doppler.rate;
    }

    std::shared_ptr<const path_list> paths() const override {
        const auto lock = lock_state();
        return epoch_.waiting ? epoch_.waiting : epoch_.incoming.paths;
    }

private:
    /// Whoever waits holds the gate, so a thread that streams without pause cannot starve it.
    std::unique_lock<std::mutex> lock_state() const {
        const std::lock_guard gate(gate_);
        return std::unique_lock(state_mutex_);
    }

    Epoch epoch_at(int64_t n) const {
        const auto lock = lock_state();
        return timeline_.at(n);
    }

    std::unique_ptr<Renderer> make_renderer(const channel_change& change, int64_t n) const {
        Layer layer{change.paths, n, epoch_at(n).incoming.doppler, {}};
        layer.doppler.set_rate(change.doppler.value_or(layer.doppler.rate), n);
        return std::make_unique<Renderer>(loops_, config_, interpolator_, layer, n);
    }

    std::vector<std::unique_ptr<Renderer>> take_unused_renderers() {
        std::vector<std::unique_ptr<Renderer>> unused;
        const auto needed = timeline_.paths_from(position_);
        for (auto entry = renderers_.begin(); entry != renderers_.end();) {
            if (needed.count(entry->first)) {
                ++entry;
            } else {
                unused.push_back(std::move(entry->second));
                entry = renderers_.erase(entry);
            }
        }
        // Doubling keeps the loading of a long scenario linear in time.
        renderer_limit_ = std::max(2 * renderers_.size(), spare_renderers_);
        return unused;
    }

    void enter_epoch() {
        epoch_ = timeline_.at(position_);
        incoming_ = renderers_.at(epoch_.incoming.paths.get()).get();
        outgoing_ =
            epoch_.outgoing.paths ? renderers_.at(epoch_.outgoing.paths.get()).get() : nullptr;
    }

    void stream(const sample* const* in, sample value, sample* const* out, size_t total) {
        const auto lock = lock_state();
        const FlushDenormals flush;
        for (size_t done = 0; done < total;) {
            const int64_t n = position_;
            const int limit =
                int(std::min<int64_t>({int64_t(total - done), epoch_.until - n,
                                       noise_page - n % noise_page, Renderer::max_count}));
            const int count = outgoing_ ? crossfade_stride(n, limit)
                                        : incoming_->piece(epoch_.incoming, n, limit);
            history_.push(in, done, value, count);
            if (outgoing_)
                crossfade(n, count);
            else
                incoming_->render(epoch_.incoming, n, {history_, rendered_, count});
            finish(n, count, out, done);

            done += count;
            position_.store(n + count, std::memory_order_relaxed);
            if (n + count == epoch_.until)
                enter_epoch();
        }
    }

    /// A long filter is slow in the pieces of a short one, so each cuts a stride in its own way.
    /// A stride beyond the history's lag is one piece for both.
    int crossfade_stride(int64_t n, int limit) {
        const auto [shorter, longer] = std::minmax({incoming_->piece(epoch_.incoming, n, limit),
                                                    outgoing_->piece(epoch_.outgoing, n, limit)});
        const int whole_pieces = History::max_lag / longer * longer;
        return std::min(limit, whole_pieces ? whole_pieces : std::max(shorter, History::max_lag));
    }

    void crossfade(int64_t n, int count) {
        if (count > History::max_lag) {
            incoming_->render(epoch_.incoming, n, {history_, rendered_, count});
            outgoing_->render(epoch_.outgoing, n, {history_, fading_out_, count});
        } else {
            incoming_->catch_up(epoch_.incoming, n, count, history_, rendered_);
            outgoing_->catch_up(epoch_.outgoing, n, count, history_, fading_out_);
        }
        for (int rx = 0; rx < config_.n_rx; ++rx)
            loops_.blend(fading_out_[rx], rendered_[rx], line_from(epoch_.share, n), rendered_[rx],
                         count);
    }

    void finish(int64_t n, int count, sample* const* out, size_t offset) {
        Finish how{line_from(epoch_.gain, n), line_from(epoch_.noise, n), 0, 0, uint32_t(n), {}};
        if (const Clock& carrier = epoch_.carrier; carrier.rate != 0 || carrier.origin != 0) {
            how.phase = fixed_point(carrier.at(n));
            how.phase_step = fixed_point(carrier.rate);
        }
        for (int rx = 0; rx < config_.n_rx; ++rx) {
            if (!how.noise.is_zero()) {
                const Key page = noise_key_.child(rx).child(n / noise_page);
                for (int k = 0; k < 3; ++k)
                    how.keys[k] = uint32_t(page.child(k).bits());
            }
            loops_.finish(rendered_[rx], how, out[rx] + offset, count);
        }
    }

    const channel_config config_;
    const Loops& loops_ = best_loops();
    const Interpolator interpolator_;
    const Key noise_key_ = Key(config_.seed).child(noise_stream);

    mutable std::mutex gate_, state_mutex_;
    std::mutex schedule_mutex_, truth_mutex_;
    std::atomic<int64_t> position_ = 0;
    Timeline timeline_;
    TruthReader truth_;
    History history_;
    std::map<const path_list*, std::unique_ptr<Renderer>> renderers_;
    /// Going back to a recent profile builds nothing, where the links are few enough to keep it.
    const size_t spare_renderers_ = config_.n_tx * config_.n_rx <= 16 ? 8 : 2;
    size_t renderer_limit_ = spare_renderers_;
    Epoch epoch_;
    Renderer *incoming_ = nullptr, *outgoing_ = nullptr;
    SplitRows rendered_, fading_out_;
};

} // namespace

channel::sptr channel::make(const channel_config& config, const channel_change& initial) {
    require(initial.paths != nullptr, "a channel needs paths");
    return std::make_shared<Engine>(config, initial);
}

} // namespace gr::multipath
