// SPDX-License-Identifier: GPL-3.0-or-later
#include "array.h"
#include "kernels/rays/coverage.h"
#include "kernels/rays/link.h"
#include "registry.h"

#include <pybind11/complex.h>
#include <pybind11/stl.h>

namespace gr::multipath::bindings {
namespace {

namespace py = pybind11;
using namespace rays;
using Doubles = Array<double>;

struct EdgeList {
    std::vector<Edge> edges;
};

Vec vec(const double* values) {
    return {values[0], values[1], values[2]};
}
Vec vec(const std::array<double, 3>& values) {
    return vec(values.data());
}
Doubles array(const std::vector<Vec>& points) {
    return Doubles({points.size(), size_t(3)}, &points[0].x);
}

std::unique_ptr<Scene> make_scene(const Doubles& corners, std::vector<int> owners,
                                  const std::vector<int>& materials) {
    std::vector<Quad> quads(corners.size() / 12);
    for (size_t n = 0; n < 4 * quads.size(); ++n)
        quads[n / 4][n % 4] = vec(corners.data() + 3 * n);
    const py::gil_scoped_release release;
    return std::make_unique<Scene>(std::move(quads), std::move(owners), materials);
}

/// A row holds the fields of an Edge in their order.
EdgeList make_edges(const Doubles& table) {
    EdgeList list;
    for (const double* row = table.data(); row + 14 <= table.data() + table.size(); row += 14)
        list.edges.push_back(
            {vec(row), vec(row + 3), vec(row + 6), vec(row + 9), row[12], int(row[13])});
    return list;
}

py::list trace(const Scene& scene, const EdgeList& list, const Radio& radio,
               std::array<double, 3> tx, std::array<double, 3> rx, int max_bounces, int64_t count,
               int threads, double floor) {
    std::vector<Path> paths;
    {
        const py::gil_scoped_release release;
        paths = trace_link(scene, list.edges, radio, vec(tx), vec(rx),
                           {max_bounces, count, threads}, floor);
    }
    py::list found;
    for (const Path& path : paths)
        found.append(py::make_tuple(path.length, path.gains, array({path.departure, path.arrival}),
                                    array(path.points), py::tuple(py::cast(path.causes))));
    return found;
}

Doubles cover_part(const Scene& scene, const EdgeList& list, const Radio& radio, int part,
                   const py::kwargs& given) {
    const auto point = [&](const char* name) {
        return vec(given[name].cast<std::array<double, 3>>());
    };
    const auto whole = [&](const char* name) { return given[name].cast<int>(); };
    const Survey survey{point("tx"),
                        point("corner"),
                        given["cell"].cast<double>(),
                        whole("columns"),
                        whole("rows"),
                        whole("polarisation"),
                        whole("max_bounces"),
                        given["rays"].cast<int64_t>(),
                        whole("parts")};
    Doubles gains({survey.rows, survey.columns});
    double* cells = gains.mutable_data();
    std::fill_n(cells, gains.size(), 0.0);
    {
        const py::gil_scoped_release release;
        cover(scene, list.edges, radio, survey, part, cells);
    }
    return gains;
}

const Subject subject([](py::module_& module) {
    py::class_<EdgeList>(module, "Edges").def(py::init(&make_edges));
    py::class_<Radio>(module, "Radio").def(py::init<double, std::vector<Complex>>());
    py::class_<Scene>(module, "RayScene")
        .def(py::init(&make_scene))
        .def("trace", &trace)
        .def("cover", &cover_part);
});

} // namespace
} // namespace gr::multipath::bindings
