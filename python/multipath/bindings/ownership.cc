// SPDX-License-Identifier: GPL-3.0-or-later
#include "registry.h"

#include <gnuradio/basic_block.h>

namespace gr::multipath::bindings {
namespace {

/// Whether anything shares the block with its Python object and this call's own argument.
bool is_in_a_flowgraph(const gr::basic_block_sptr& block) {
    return block.use_count() > 2;
}

const Subject subject([](pybind11::module_& module) {
    module.def("is_in_a_flowgraph", &is_in_a_flowgraph);
});

} // namespace
} // namespace gr::multipath::bindings
