// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/rays/path.h"

#include "kernels/rays/plate.h"

namespace gr::multipath::rays {

double Path::power() const {
    return std::norm(gains[0][0]) + std::norm(gains[0][1]) + std::norm(gains[1][0]) +
           std::norm(gains[1][1]);
}

Wave::Wave(const Scene& scene, const Radio& radio, const Route& route)
    : scene_(scene), radio_(radio), route_(route) {
    for (int sent : {0, 1})
        fields[sent] = {polarisation(sent, route.nodes[1].arriving), {}};
}

size_t Wave::advance() {
    const std::vector<Node>& nodes = route_.nodes;
    while (true) {
        const Node& node = nodes[++node_];
        behind_ += length(node.point - nodes[node_ - 1].point);
        if (node.surface < 0)
            return node_;
        const Surface& surface = scene_.surface(node.surface);
        const Complex share = surface.is_plate() ? plate_share(node_) : 1;
        for (Field& field : fields)
            field = surface.is_plate()
                        ? share * conducted(field, node.arriving, nodes[node_ + 1].arriving)
                        : reflected(field, node.arriving, surface.normal,
                                    radio_.permittivities[surface.material]);
    }
}

Complex Wave::plate_share(size_t at) {
    const std::vector<Node>& nodes = route_.nodes;
    double ahead = 0;
    for (size_t k = at + 1; k < nodes.size(); ++k)
        ahead += length(nodes[k].point - nodes[k - 1].point);
    const Vec point = nodes[at].point;
    const Complex share =
        Plate(scene_.quad(scene_.surface(nodes[at].surface)))
            .share_of_mirror(point - behind_ * nodes[at].arriving, point,
                             point + ahead * nodes[at + 1].arriving, radio_.wavelength);
    behind_ *= std::min(std::norm(share), 1.0); // To a later plate, a small one is a new source.
    return share;
}

Path Wave::arrive(int edge) const {
    const std::vector<Node>& nodes = route_.nodes;
    Path path{{}, {}, nodes[1].arriving, nodes.back().arriving, route_.length(), {}};
    for (size_t k = 0; k < nodes.size(); ++k) {
        path.points.push_back(nodes[k].point);
        if (k > 0 && k + 1 < nodes.size())
            path.causes.push_back(nodes[k].surface < 0 ? -1 - edge : nodes[k].surface);
    }
    const double spreading = radio_.wavelength / (4 * pi * path.length);
    for (int received : {0, 1})
        for (int sent : {0, 1})
            path.gains[received][sent] =
                spreading * dot(fields[sent], polarisation(received, path.arrival));
    return path;
}

} // namespace gr::multipath::rays
