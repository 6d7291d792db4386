// SPDX-License-Identifier: GPL-3.0-or-later
// A C++ flowgraph: a steady carrier through two Rayleigh paths. It prints the mean power.
#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/multipath/tdl_channel.h>
#include <gnuradio/top_block.h>

#include <iostream>

int main() {
    namespace mp = gr::multipath;
    constexpr double sample_rate = 1e5;

    // The C++ interface counts in samples, and takes amplitudes where Python takes decibels.
    auto paths = std::make_shared<mp::path_list>();
    paths->paths = {{0, 0.8}, {23e-6 * sample_rate, 0.6}};
    mp::channel_change initial;
    initial.paths = paths;
    initial.doppler = 1000 / sample_rate;
    const auto block = mp::tdl_channel::make(mp::channel::make({}, initial));

    const auto source = gr::blocks::vector_source_c::make(std::vector<gr_complex>(2'000'000, 1));
    const auto sink = gr::blocks::vector_sink_c::make();
    const auto flowgraph = gr::make_top_block("fade");
    flowgraph->connect(source, 0, block, 0);
    flowgraph->connect(block, 0, sink, 0);
    flowgraph->run();

    const std::vector<gr_complex> samples = sink->data();
    double energy = 0;
    for (const gr_complex sample : samples)
        energy += std::norm(sample);
    std::cout << energy / double(samples.size()) << '\n';
}
