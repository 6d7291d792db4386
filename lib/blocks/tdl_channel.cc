// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/commands.h"
#include "blocks/radio_clock.h"
#include "kernels/channel/validate.h"

#include <gnuradio/io_signature.h>

#include <algorithm>

namespace gr::multipath {
namespace {

constexpr uint64_t nowhere = UINT64_MAX;
constexpr double buffer_seconds = 2e-3, default_buffer = 8192, largest_buffer = 65536;

io_signature::sptr ports(int count) {
    return io_signature::make(count, count, sizeof(gr_complex));
}

bool sooner(const tag_t& a, const tag_t& b) {
    return a.offset < b.offset;
}

class TdlChannel final : public tdl_channel {
public:
    TdlChannel(channel::sptr channel, const tdl_channel_options& options, command_handler handler)
        : block("tdl_channel", ports(channel->config().n_tx), ports(channel->config().n_rx)),
          channel_(std::move(channel)), options_(options), handler_(std::move(handler)),
          latency_(channel_->latency()), in_(channel_->config().n_tx),
          out_(channel_->config().n_rx), discarded_(latency_),
          discard_rows_(out_.size(), discarded_.data()) {
        set_tag_propagation_policy(TPP_DONT);
        ask_for_buffers();
        const auto port = pmt::mp("command");
        message_port_register_in(port);
        set_msg_handler(port, [this](const pmt::pmt_t& m) { obey(handler_, m, 0, *d_logger); });
    }

    void forecast(int, gr_vector_int& required) override {
        std::fill(required.begin(), required.end(), flush_left_ > 0 ? 0 : 1);
    }

    int general_work(int space, gr_vector_int& available, gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override {
        for (size_t port = 0; port < in_.size(); ++port)
            in_[port] = static_cast<const gr_complex*>(inputs[port]);
        for (size_t port = 0; port < out_.size(); ++port)
            out_[port] = static_cast<gr_complex*>(outputs[port]);
        read_ = nitems_read(0);
        written_ = nitems_written(0);
        write_end_ = written_ + space;
        const uint64_t read_end =
            read_ + std::min(*std::min_element(available.begin(), available.end()), space);
        gather_tags(read_end);

        for (auto tag = tags_.begin(); written_ < write_end_;) {
            if (flush_left_ > 0) {
                flush();
                continue;
            }
            if (read_ == read_end)
                break;
            const auto next =
                std::find_if(tag, tags_.end(), [&](auto& t) { return t.offset > read_; });
            if (in_burst_ && std::any_of(tag, next, [&](auto& t) { return starts_burst(t); })) {
                end_burst(); // Its end was never marked. The tags wait for the flush.
                continue;
            }
            take_tags(tag, next);
            tag = next;
            stream(std::min(next == tags_.end() ? read_end : next->offset, burst_end_) - read_);
            if (read_ == burst_end_)
                end_burst();
        }
        consume_each(int(read_ - nitems_read(0)));
        return int(written_ - nitems_written(0));
    }

private:
    using TagIterator = std::vector<tag_t>::iterator;

    /// At high rates the default buffers wake threads more often than this block needs to work.
    void ask_for_buffers() {
        const auto samples = long(std::min(options_.sample_rate * buffer_seconds, largest_buffer));
        if (samples <= default_buffer)
            return;
        for (size_t port = 0; port < out_.size(); ++port)
            set_min_output_buffer(int(port), samples);
        // The scheduler makes an input buffer twice the decimation long. With forecast() and the
        // tags in this block's own hands, it uses the relative rate for nothing else.
        set_relative_rate(1, uint64_t(samples / 2));
    }

    /// Collects the tags of all inputs in order. One that several inputs bear alike counts once.
    void gather_tags(uint64_t end) {
        const auto is_known = [this](const tag_t& tag) {
            const auto [first, last] = std::equal_range(tags_.begin(), tags_.end(), tag, sooner);
            return std::any_of(first, last, [&](const tag_t& known) {
                return known.key == tag.key && pmt::equal(known.value, tag.value);
            });
        };
        tags_.clear();
        for (size_t port = 0; port < in_.size(); ++port) {
            get_tags_in_range(port_tags_, port, read_, end);
            const auto fresh_end = std::remove_if(port_tags_.begin(), port_tags_.end(), is_known);
            merged_.clear();
            std::merge(tags_.begin(), tags_.end(), port_tags_.begin(), fresh_end,
                       std::back_inserter(merged_), sooner);
            tags_.swap(merged_);
        }
    }

    bool is_marker(const tag_t& tag, const pmt::pmt_t& key) const {
        return options_.bursts && tag.key == key && !pmt::is_false(tag.value);
    }

    /// The length that a length tag gives; 0 for any other tag.
    uint64_t burst_length(const tag_t& tag) const {
        if (options_.length_tag.empty() || tag.key != length_key_)
            return 0;
        const bool is_count = pmt::is_uint64(tag.value) ||
                              (pmt::is_integer(tag.value) && pmt::to_long(tag.value) > 0);
        return is_count ? std::min<uint64_t>(pmt::to_uint64(tag.value), channel::last_sample) : 0;
    }

    bool starts_burst(const tag_t& tag) const {
        return is_marker(tag, sob_) || burst_length(tag) > 0;
    }

    /// Acts on the tags of the next input sample, and passes them on.
    void take_tags(TagIterator first, TagIterator last) {
        const bool starting = std::any_of(first, last, [&](auto& t) { return starts_burst(t); });
        if (starting)
            start_burst();
        for (auto tag = first; tag != last; ++tag) {
            if (tag->key == rx_time_ && options_.follow_rx_time)
                follow(rx_clock_, *tag);
            else if (tag->key == tx_time_ && starting)
                follow(tx_clock_, *tag);
            else if (tag->key == rx_rate_)
                check_rate(tag->value);
        }
        for (auto tag = first; tag != last; ++tag) {
            if (tag->key == command_)
                obey(handler_, tag->value, channel_->position() + latency_, *d_logger);
            tag_t moved = *tag;
            moved.offset = written_ + latency_ - hidden_;
            if (const uint64_t length = burst_length(*tag)) {
                burst_end_ = std::min(burst_end_, read_ + length);
                if (tail_ > 0)
                    moved.value = pmt::from_long(long(length + tail_));
            } else if (is_marker(*tag, eob_)) {
                burst_end_ = read_ + 1;
                moved.offset += tail_;
            }
            for (size_t port = 0; port < out_.size(); ++port)
                add_item_tag(port, moved);
        }
    }

    void follow(RadioClock& clock, const tag_t& tag) {
        const auto gap = clock.gap_before(channel_->position(), tag.value);
        if (!gap)
            d_logger->warn("ignoring a bad {} tag", pmt::symbol_to_string(tag.key));
        else if (*gap > 0)
            channel_->skip(*gap);
    }

    void check_rate(const pmt::pmt_t& value) {
        const double rate =
            pmt::is_real(value) || pmt::is_integer(value) ? pmt::to_double(value) : 0;
        if (rate > 0 && rate != warned_rate_ && std::abs(rate / options_.sample_rate - 1) > 1e-6) {
            warned_rate_ = rate;
            d_logger->warn("rx_rate is {} Hz but sample_rate is {} Hz: delays and Doppler are off",
                           rate, options_.sample_rate);
        }
    }

    /// A burst's first `latency` outputs are dropped, and made up by flushing at its end.
    void start_burst() {
        channel_->skip(0);
        in_burst_ = true;
        hidden_ = latency_;
        tail_ = options_.burst_tail ? channel_->memory() - latency_ : 0;
    }

    void end_burst() {
        flush_left_ = latency_ + tail_;
        in_burst_ = false;
        tail_ = 0;
        burst_end_ = nowhere;
        if (flush_left_ == 0)
            channel_->skip(0);
    }

    void stream(uint64_t wanted) {
        read_ += run(wanted, [this](gr_complex* const* out, uint64_t count) {
            channel_->process(in_.data(), out, count);
            for (auto& row : in_)
                row += count;
        });
    }

    void flush() {
        flush_left_ -= run(flush_left_, [this](gr_complex* const* out, uint64_t count) {
            channel_->feed(0, out, count);
        });
        if (flush_left_ == 0)
            channel_->skip(0);
    }

    /// Makes up to `wanted` samples, as far as there is room, and returns how many.
    template <class Make>
    uint64_t run(uint64_t wanted, Make make) {
        const uint64_t hidden = std::min(wanted, hidden_);
        if (hidden > 0)
            make(discard_rows_.data(), hidden);
        hidden_ -= hidden;
        const uint64_t shown = std::min(wanted - hidden, write_end_ - written_);
        if (shown == 0)
            return hidden;
        if (options_.tag_position)
            tag_position(shown);
        make(out_.data(), shown);
        for (auto& row : out_)
            row += shown;
        written_ += shown;
        return hidden + shown;
    }

    void tag_position(uint64_t coming) {
        const int64_t position = channel_->position();
        if (position != expected_position_)
            for (size_t port = 0; port < out_.size(); ++port)
                add_item_tag(port, written_, position_key_, pmt::from_uint64(position));
        expected_position_ = position + coming;
    }

    const channel::sptr channel_;
    const tdl_channel_options options_;
    const command_handler handler_;
    const uint64_t latency_;
    const pmt::pmt_t sob_ = pmt::mp("tx_sob"), eob_ = pmt::mp("tx_eob"),
                     tx_time_ = pmt::mp("tx_time"), rx_time_ = pmt::mp("rx_time"),
                     rx_rate_ = pmt::mp("rx_rate"), command_ = pmt::mp("channel"),
                     position_key_ = pmt::mp("channel_sample"),
                     length_key_ = pmt::mp(options_.length_tag);
    RadioClock rx_clock_{options_.sample_rate}, tx_clock_{options_.sample_rate};
    double warned_rate_ = 0;
    int64_t expected_position_ = -1;

    bool in_burst_ = false;
    uint64_t burst_end_ = nowhere, hidden_ = 0, tail_ = 0, flush_left_ = 0;

    // Of the call in progress.
    uint64_t read_ = 0, written_ = 0, write_end_ = 0;
    std::vector<const gr_complex*> in_;
    std::vector<gr_complex*> out_;
    std::vector<tag_t> tags_, port_tags_, merged_;
    std::vector<gr_complex> discarded_;
    const std::vector<gr_complex*> discard_rows_;
};

} // namespace

tdl_channel::sptr tdl_channel::make(channel::sptr channel, const tdl_channel_options& options,
                                    command_handler on_command) {
    require(channel && options.sample_rate > 0,
            "tdl_channel needs a channel and a sample_rate above 0");
    return gnuradio::make_block_sptr<TdlChannel>(std::move(channel), options,
                                                 std::move(on_command));
}

} // namespace gr::multipath
