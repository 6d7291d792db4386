// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/multipath/channel.h>

#include <functional>
#include <string>

namespace gr::multipath {

/// Takes a message from the port "command", with the sample 0; or the value of a "channel" tag,
/// with the output index of the sample that it marks. What it throws is logged.
using command_handler = std::function<void(const pmt::pmt_t& command, int64_t sample)>;

struct tdl_channel_options {
    double sample_rate = 1;      ///< Hz; turns time tags into samples.
    bool follow_rx_time = false; ///< A gap between rx_time tags advances channel time.
    bool bursts = true;          ///< Heed tx_sob, tx_eob and tx_time.
    std::string length_tag;      ///< The key of tags that give a burst's length, if any.
    bool burst_tail = false;     ///< Lengthen each burst by its echoes.
    bool tag_position = false; ///< Tag channel time as "channel_sample" at the start and at jumps.
};

/// Streams n_tx complex ports through a channel into n_rx ports.
///
/// Each sample in gives one out at once, and its tags follow `latency` samples later on every port.
/// A burst instead leaves whole and aligned with its tags, and its echoes end with it.
class MULTIPATH_API tdl_channel : virtual public gr::block {
public:
    using sptr = std::shared_ptr<tdl_channel>;

    /// Keep `channel` to change it or to read its truth while the flowgraph runs.
    static sptr make(channel::sptr channel, const tdl_channel_options& options = {},
                     command_handler on_command = {});
};

} // namespace gr::multipath
