// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/multipath/api.h>

#include <complex>
#include <cstddef>
#include <vector>

namespace gr::multipath {

/// Finds the symbols s that make |x - H s| least, exactly, for an H of any shape and rank.
///
/// I and Q are separate real unknowns. A sorted QR decomposition turns the distance into a sum
/// down a tree, which is searched depth first, nearest level first (Schnorr and Euchner); a branch
/// is left once it is no nearer than the best leaf. Only the constructor allocates.
class MULTIPATH_API SphereDecoder {
public:
    /// `levels` are an axis's amplitudes, rising. Without `quadrature` the symbols are real.
    SphereDecoder(size_t n_rx, size_t n_tx, std::vector<double> levels, bool quadrature);

    /// `h` holds n_rx rows of n_tx gains.
    void set_channel(const std::complex<double>* h);

    /// Reads n_rx samples and writes n_tx symbols, each `stride` apart. NaN gives zeros.
    void decode(const std::complex<double>* x, std::complex<float>* symbols, size_t stride);

private:
    double project_out(size_t column, double* vector) const;
    void search(size_t unknown, double distance);

    size_t n_rx_, n_tx_, rows_, unknowns_;
    std::vector<double> levels_;
    std::vector<double> q_;     // One column of rows_ after another.
    std::vector<double> r_;     // Upper triangular, row by row.
    std::vector<size_t> order_; // Column k is user order_[k] % n_tx: its I, or from n_tx on its Q.
    std::vector<double> received_, rotated_, trial_, best_;
    double best_distance_ = 0;
};

} // namespace gr::multipath
