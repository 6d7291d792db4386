// SPDX-License-Identifier: GPL-3.0-or-later
#include "sphere_decoder.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

namespace gr::multipath {

namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

double dot(const double* a, const double* b, size_t count) {
    return std::inner_product(a, a + count, b, 0.0);
}

} // namespace

SphereDecoder::SphereDecoder(size_t n_rx, size_t n_tx, std::vector<double> levels, bool quadrature)
    : n_rx_(n_rx), n_tx_(n_tx), rows_(2 * n_rx), unknowns_(quadrature ? 2 * n_tx : n_tx),
      levels_(std::move(levels)), q_(rows_ * unknowns_), r_(unknowns_ * unknowns_),
      order_(unknowns_), received_(rows_), rotated_(unknowns_), trial_(unknowns_),
      best_(unknowns_) {
    if (n_rx == 0 || n_tx == 0 || levels_.empty())
        throw std::invalid_argument("a sphere decoder needs antennas, users and levels");
}

double SphereDecoder::project_out(size_t column, double* vector) const {
    const double* direction = &q_[column * rows_];
    const double along = dot(direction, vector, rows_);
    for (size_t row = 0; row < rows_; ++row)
        vector[row] -= along * direction[row];
    return along;
}

void SphereDecoder::set_channel(const std::complex<double>* h) {
    const auto column = [this](size_t k) { return q_.data() + k * rows_; };
    for (size_t k = 0; k < unknowns_; ++k) {
        for (size_t rx = 0; rx < n_rx_; ++rx) {
            const auto gain = h[rx * n_tx_ + k % n_tx_];
            column(k)[2 * rx] = k < n_tx_ ? gain.real() : -gain.imag();
            column(k)[2 * rx + 1] = k < n_tx_ ? gain.imag() : gain.real();
        }
    }
    std::iota(order_.begin(), order_.end(), 0);
    const double rounding = 1e-30 * dot(q_.data(), q_.data(), q_.size());

    // Modified Gram-Schmidt, weakest column first: the search then starts with the surest unknowns.
    for (size_t k = 0; k < unknowns_; ++k) {
        size_t weakest = k;
        double least = kInfinity;
        for (size_t j = k; j < unknowns_; ++j) {
            const double energy = dot(column(j), column(j), rows_);
            if (energy < least) {
                least = energy;
                weakest = j;
            }
        }
        if (weakest != k) {
            std::swap_ranges(column(k), column(k + 1), column(weakest));
            std::swap(order_[k], order_[weakest]);
            for (size_t row = 0; row < k; ++row)
                std::swap(r_[row * unknowns_ + k], r_[row * unknowns_ + weakest]);
        }
        // A column that depends on earlier ones leaves a row of zeros: all its levels are tried.
        const double length = least > rounding ? std::sqrt(least) : 0;
        const double scale = length > 0 ? 1 / length : 0;
        std::for_each(column(k), column(k + 1), [scale](double& value) { value *= scale; });
        r_[k * unknowns_ + k] = length;
        for (size_t j = k + 1; j < unknowns_; ++j)
            r_[k * unknowns_ + j] = project_out(k, column(j));
    }
}

void SphereDecoder::search(size_t unknown, double distance) {
    const double* row = &r_[unknown * unknowns_];
    const size_t next = unknown + 1;
    const double target =
        rotated_[unknown] - dot(row + next, trial_.data() + next, unknowns_ - next);
    const int count = static_cast<int>(levels_.size());
    const auto miss = [&](int level) {
        return level >= 0 && level < count ? std::abs(target - row[unknown] * levels_[level])
                                           : kInfinity;
    };

    int above = 0;
    for (const double level : levels_)
        above += row[unknown] * level < target;
    int below = above - 1;
    for (int tried = 0; tried < count; ++tried) {
        const int level = miss(below) < miss(above) ? below-- : above++;
        const double total = distance + miss(level) * miss(level);
        if (!(total < best_distance_)) // Also true of NaN.
            return;
        trial_[unknown] = levels_[level];
        if (unknown > 0) {
            search(unknown - 1, total);
        } else {
            best_distance_ = total;
            std::copy(trial_.begin(), trial_.end(), best_.begin());
        }
    }
}

void SphereDecoder::decode(const std::complex<double>* x, std::complex<float>* symbols,
                           size_t stride) {
    for (size_t rx = 0; rx < n_rx_; ++rx) {
        received_[2 * rx] = x[rx * stride].real();
        received_[2 * rx + 1] = x[rx * stride].imag();
    }
    for (size_t k = 0; k < unknowns_; ++k)
        rotated_[k] = project_out(k, received_.data());
    best_distance_ = kInfinity;
    std::fill(best_.begin(), best_.end(), 0.0);
    search(unknowns_ - 1, 0);

    for (size_t tx = 0; tx < n_tx_; ++tx)
        symbols[tx * stride] = 0;
    for (size_t k = 0; k < unknowns_; ++k) {
        const auto amplitude = static_cast<float>(best_[k]);
        if (order_[k] < n_tx_)
            symbols[order_[k] * stride].real(amplitude);
        else
            symbols[(order_[k] - n_tx_) * stride].imag(amplitude);
    }
}

} // namespace gr::multipath
