// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pybind11/numpy.h>

namespace gr::multipath::bindings {

/// Contiguous; an argument of another type or layout is converted.
template <class T>
using Array = pybind11::array_t<T, pybind11::array::c_style | pybind11::array::forcecast>;

} // namespace gr::multipath::bindings
