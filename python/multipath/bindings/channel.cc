// SPDX-License-Identifier: GPL-3.0-or-later
#include "array.h"
#include "kernels/simd/loops.h"
#include "registry.h"

#include <gnuradio/multipath/fading_source.h>
#include <pybind11/complex.h>
#include <pybind11/functional.h>
#include <pybind11/stl.h>

namespace gr::multipath::bindings {
namespace {

namespace py = pybind11;
using Sample = channel::sample;
using WithoutGil = py::call_guard<py::gil_scoped_release>;

template <class T>
std::vector<T> flat(py::handle values) {
    const auto array = values.cast<Array<T>>();
    return {array.data(), array.data() + array.size()};
}

/// Hands a vector's memory to NumPy.
template <class T>
Array<T> adopted(std::vector<T>&& values, std::vector<size_t> shape) {
    auto* kept = new std::vector<T>(std::move(values));
    const py::capsule owner(kept, [](void* p) { delete static_cast<std::vector<T>*>(p); });
    return Array<T>(shape, kept->data(), owner);
}

template <class T>
std::vector<T*> rows(T* first, size_t count, size_t length) {
    std::vector<T*> starts(count);
    for (size_t row = 0; row < count; ++row)
        starts[row] = first + row * length;
    return starts;
}

// Choices arrive as their place in the enumeration.
template <class Enum>
Enum choice(py::handle index) {
    return Enum(index.cast<int>());
}

std::shared_ptr<path_list> make_paths(const py::kwargs& given) {
    auto list = std::make_shared<path_list>();
    const auto table = given["table"].cast<Array<double>>();
    for (py::ssize_t p = 0; p < table.shape(0); ++p)
        list->paths.push_back({table.at(p, 0), table.at(p, 1), table.at(p, 2), table.at(p, 3),
                               table.at(p, 4), table.at(p, 5),
                               doppler_spectrum(int(table.at(p, 6)))});
    list->los_matrices = flat<Sample>(given["los_matrices"]);
    if (given.contains("times"))
        list->motion = {flat<double>(given["times"]),  flat<double>(given["delays"]),
                        flat<double>(given["phases"]), flat<double>(given["dopplers"]),
                        flat<Sample>(given["gains"]),  given["repeat"].cast<bool>()};
    return list;
}

channel_change make_change(const py::dict& given) {
    const auto number = [&](const char* name) {
        return given.contains(name) ? std::optional(given[name].cast<double>()) : std::nullopt;
    };
    return {given.contains("paths") ? given["paths"].cast<std::shared_ptr<path_list>>() : nullptr,
            number("doppler"),
            number("gain"),
            number("snr"),
            number("signal_power"),
            number("k_factor"),
            number("frequency_offset")};
}

channel::sptr make_channel(const py::dict& initial, const py::kwargs& given) {
    channel_config config;
    config.seed = given["seed"].cast<uint64_t>();
    config.n_tx = given["n_tx"].cast<int>();
    config.n_rx = given["n_rx"].cast<int>();
    config.mixing = flat<Sample>(given["mixing"]);
    config.generator = choice<fading_generator>(given["generator"]);
    config.sinusoids = given["sinusoids"].cast<int>();
    config.block_length = given["block_length"].cast<int64_t>();
    config.broaden = given["broaden"].cast<bool>();
    config.placement = choice<tap_placement>(given["placement"]);
    config.bandwidth = given["bandwidth"].cast<double>();
    config.flat = given["flat"].cast<bool>();
    config.shadowing_db = given["shadowing_db"].cast<double>();
    config.shadowing_distance = given["shadowing_distance"].cast<double>();
    config.transition = given["transition"].cast<int64_t>();
    return channel::make(config, make_change(initial));
}

/// Calls `fill` with the rows of a new output array.
template <class Fill>
Array<Sample> filled(const channel& self, size_t count, Fill fill) {
    Array<Sample> y({size_t(self.config().n_rx), count});
    const auto out = rows(y.mutable_data(), self.config().n_rx, count);
    {
        const py::gil_scoped_release release;
        fill(out.data());
    }
    return y;
}

Array<Sample> process(channel& self, const Array<Sample>& x) {
    if (x.ndim() != 2 || x.shape(0) != self.config().n_tx)
        throw std::invalid_argument("x must have a row per transmit antenna");
    const size_t count = x.shape(1);
    const auto in = rows(x.data(), x.shape(0), count);
    return filled(self, count, [&](Sample* const* out) { self.process(in.data(), out, count); });
}

py::tuple truth(channel& self, const Array<int64_t>& samples) {
    const size_t count = samples.size(), n_rx = self.config().n_rx, n_tx = self.config().n_tx;
    channel_truth found;
    {
        const py::gil_scoped_release release;
        found = self.truth(samples.data(), count);
    }
    return py::make_tuple(adopted(std::move(found.gains), {count, found.columns, n_rx, n_tx}),
                          adopted(std::move(found.delays), {count, found.columns}));
}

/// Python's handler returns what was wrong, so that no Python exception crosses the scheduler.
command_handler reporting(std::function<std::string(pmt::pmt_t, int64_t)> handler) {
    return [handler](const pmt::pmt_t& command, int64_t sample) {
        if (const std::string complaint = handler(command, sample); !complaint.empty())
            throw std::invalid_argument(complaint);
    };
}

void bind_engine(py::module_& module) {
    py::class_<path_list, std::shared_ptr<path_list>>(module, "Paths")
        .def(py::init(&make_paths))
        .def("holders", [](const std::shared_ptr<path_list>& self) { return self.use_count(); });
    py::class_<channel, channel::sptr>(module, "Engine")
        .def(py::init(&make_channel))
        .def("process", &process)
        .def("feed",
             [](channel& self, Sample value, size_t count) {
                 return filled(self, count,
                               [&](Sample* const* out) { self.feed(value, out, count); });
             })
        .def("schedule",
             [](channel& self, const py::dict& given, int64_t at) {
                 const channel_change change = make_change(given);
                 const py::gil_scoped_release release;
                 self.schedule(change, at);
             })
        .def("truth", &truth)
        .def("skip", &channel::skip, WithoutGil())
        .def("latency", &channel::latency)
        .def("position", &channel::position)
        .def("memory", &channel::memory, WithoutGil())
        .def("doppler", &channel::doppler, WithoutGil())
        .def(
            "paths", [](channel& self) { return std::const_pointer_cast<path_list>(self.paths()); },
            WithoutGil());
    module.def("simd_targets", &simd_targets);
    module.def("use_simd_target", &use_simd_target);
    module.def("simd_target", [] { return best_loops().target; });
}

void bind_blocks(py::module_& module) {
    using Handler = std::function<std::string(pmt::pmt_t, int64_t)>;
    py::class_<tdl_channel, gr::block, gr::basic_block, tdl_channel::sptr>(module, "TdlChannel")
        .def(py::init([](channel::sptr engine, Handler handler, double sample_rate,
                         bool follow_rx_time, bool bursts, std::string length_tag, bool burst_tail,
                         bool tag_position) {
            return tdl_channel::make(
                engine, {sample_rate, follow_rx_time, bursts, length_tag, burst_tail, tag_position},
                reporting(handler));
        }));
    py::class_<fading_source, gr::sync_block, gr::block, gr::basic_block, fading_source::sptr>(
        module, "FadingSource")
        .def(py::init([](channel::sptr engine, Handler handler) {
            return fading_source::make(engine, reporting(handler));
        }));
}

const Subject engine(bind_engine), blocks(bind_blocks);

} // namespace
} // namespace gr::multipath::bindings
