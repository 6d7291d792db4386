// SPDX-License-Identifier: GPL-3.0-or-later
#include "registry.h"

PYBIND11_MODULE(_native, module) {
    pybind11::module_::import("gnuradio.gr"); // Registers the base classes of our blocks.
    for (const auto bind : gr::multipath::bindings::Subject::all())
        bind(module);
}
