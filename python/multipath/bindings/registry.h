// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pybind11/pybind11.h>

#include <vector>

namespace gr::multipath::bindings {

/// A file adds its subject to the extension by defining one static Subject.
struct Subject {
    using Bind = void (*)(pybind11::module_&);

    explicit Subject(Bind bind) { all().push_back(bind); }

    static std::vector<Bind>& all() {
        static std::vector<Bind> binds;
        return binds;
    }
};

} // namespace gr::multipath::bindings
