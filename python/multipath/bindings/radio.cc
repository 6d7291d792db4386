// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/stream_meter.h"
#include "registry.h"

#include <gnuradio/multipath/headroom.h>

namespace gr::multipath::bindings {
namespace {

namespace py = pybind11;

template <class Block>
using SyncBlock = py::class_<Block, sync_block, block, basic_block, std::shared_ptr<Block>>;

const Subject radio([](py::module_& module) {
    SyncBlock<headroom>(module, "headroom")
        .def(py::init(&headroom::make))
        .def("_set_gain", &headroom::set_gain)
        .def("clipped", &headroom::clipped, "Samples, over all ports, whose I or Q was limited.")
        .def("samples", &headroom::samples, "Samples that passed, over all ports.")
        .def("peak", &headroom::peak, "The largest I or Q before the limit; full scale is 1.")
        .def("reset", &headroom::reset, "Sets both counts and the peak to zero.");

    SyncBlock<stream_meter>(module, "stream_meter")
        .def(py::init([] { return gnuradio::make_block_sptr<stream_meter>(); }))
        .def("samples", &stream_meter::samples)
        .def("energy", &stream_meter::energy)
        .def("overflows", &stream_meter::overflows);
});

} // namespace
} // namespace gr::multipath::bindings
