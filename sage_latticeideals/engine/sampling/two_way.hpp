// Random two-way tables with given margins. two_way.py states the contract.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "sampling/random.hpp"

namespace lattice {

class TwoWayTables {
 public:
  TwoWayTables(const std::uint64_t* seed, std::int64_t total) : random_(seed), logs_(total) {}

  // Fills a table that has zeros so far.
  void draw(const std::int64_t* rows, std::int64_t height, const std::int64_t* columns,
            std::int64_t width, std::int64_t* table) {
    const std::int64_t total = std::accumulate(rows, rows + height, std::int64_t{0});
    // The longest row takes what the others leave.
    const std::int64_t longest = std::max_element(rows, rows + height) - rows;
    std::int64_t* left = table + longest * width;
    std::copy_n(columns, width, left);

    const bool is_sparse = total <= kCasesPerCell * (height - 1) * (width - 1);
    if (is_sparse) {
      urn_.clear();
      for (std::int64_t j = 0; j < width; ++j) {
        urn_.insert(urn_.end(), columns[j], static_cast<std::int32_t>(j));
      }
    }
    std::int64_t cases = total;
    for (std::int64_t i = 0; i < height; ++i) {
      if (i == longest) continue;
      std::int64_t* row = table + i * width;
      if (is_sparse) {
        case_by_case(rows[i], cases, row);
      } else {
        cell_by_cell(rows[i], cases, left, row);
      }
      for (std::int64_t j = 0; j < width; ++j) left[j] -= row[j];
      cases -= rows[i];
    }
  }

 private:
  // Up to this mean count, it is quicker to draw each case than each cell.
  static constexpr std::int64_t kCasesPerCell = 32;
  // Beyond this mean, rejection is quicker than a search from the mode.
  static constexpr double kLongestSearch = 64;

  void case_by_case(std::int64_t wanted, std::int64_t cases, std::int64_t* row) {
    RandomBits random = random_;  // A copy stays in registers.
    std::int32_t* urn = urn_.data();
    for (; wanted; --wanted, --cases) {
      ++row[std::exchange(urn[random.below(cases)], urn[cases - 1])];
    }
    random_ = random;
  }

  void cell_by_cell(std::int64_t wanted, std::int64_t cases, const std::int64_t* left,
                    std::int64_t* row) {
    for (; wanted; cases -= *left++) wanted -= * row++ = hypergeometric(wanted, *left, cases);
  }

  // Returns how many of `good` among `total` cases are in a random set of `drawn`.
  std::int64_t hypergeometric(std::int64_t drawn, std::int64_t good, std::int64_t total) {
    const std::int64_t rest = total - drawn - good;
    const std::int64_t low = std::max<std::int64_t>(-rest, 0), high = std::min(drawn, good);
    if (low == high) return low;
    const double n = static_cast<double>(drawn), g = static_cast<double>(good);
    const double t = static_cast<double>(total), r = static_cast<double>(rest);
    const double peak = (n + 1) * (g + 1) / (t + 2);
    const std::int64_t mode = std::clamp(static_cast<std::int64_t>(peak), low, high);

    if (total < logs_.size() && peak < kLongestSearch) {
      // Inversion, outwards from the mode. Rounding may leave a sliver over; then it starts again.
      const double top = std::exp(logs_[drawn] + logs_[good] + logs_[total - drawn] +
                                  logs_[total - good] - logs_[total] - logs_[mode] -
                                  logs_[drawn - mode] - logs_[good - mode] - logs_[rest + mode]);
      while (true) {
        double mass = random_.fraction() - top, up = top, down = top;
        if (mass < 0) return mode;
        // Past either end of the range, a factor is zero.
        for (double a = static_cast<double>(mode), b = a; up + down > 1e-20; ++a, --b) {
          up *= (n - a) * (g - a) / ((a + 1) * (r + a + 1));
          down *= b * (r + b) / ((n - b + 1) * (g - b + 1));
          const double between = mass - up;
          if ((mass = between - down) < 0) {
            return static_cast<std::int64_t>(between < 0 ? a + 1 : b - 1);
          }
        }
      }
    }

    // The ratio of uniforms, as in two_way.py.
    const double mean = n * g / t, variance = mean * (t - n) * (t - g) / (t * (t - 1));
    const double width = 1.7155277699214135 * std::sqrt(variance + 0.5) + 0.8989161620588988;
    // In a table with many cells the last of the four counts is far the largest, and its logarithms
    // are not in the cache. It changes by so small a share that a series gives them.
    const double bulk = static_cast<double>(rest + mode) + 0.5, inverse = 1 / bulk;
    const double log_bulk = std::log(bulk);
    const auto bulk_gain = [&](std::int64_t k) {
      const double d = static_cast<double>(k - mode), e = d * inverse;
      if (std::abs(e) > 0x1p-8) return logs_.ratio(rest + mode, rest + k);
      const double series = 1.0 / 2 - e * (1.0 / 6 - e * (1.0 / 12 - e * (1.0 / 20 - e / 30)));
      return -d * (log_bulk + e * series) - e * (1 - e) * inverse / 24;
    };
    while (true) {
      const double u = 1 - random_.fraction();
      const double x = mean + 0.5 + width * (random_.fraction() - 0.5) / u;
      if (x < static_cast<double>(low) || x >= static_cast<double>(high + 1)) continue;
      const std::int64_t k = static_cast<std::int64_t>(x);
      const double gain = logs_.ratio(mode, k) + logs_.ratio(drawn - mode, drawn - k) +
                          logs_.ratio(good - mode, good - k) + bulk_gain(k);
      // Two bounds on 2 log u mostly spare the logarithm.
      if (u * (4 - u) - 3 <= gain) return k;
      if (u * (u - gain) < 1 && 2 * std::log(u) <= gain) return k;
    }
  }

  RandomBits random_;
  LogFactorials logs_;
  std::vector<std::int32_t> urn_;
};

}  // namespace lattice
