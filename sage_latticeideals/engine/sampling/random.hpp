// What the samplers share: random bits, and logarithms of factorials.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

namespace lattice {

// The generator xoshiro256** of Blackman and Vigna.
class RandomBits {
 public:
  explicit RandomBits(const std::uint64_t* seed) { std::copy_n(seed, 4, state_.begin()); }

  std::uint64_t next() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = rotated(b * 5, 7) * 9, shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotated(d, 45);
    return result;
  }

  std::uint64_t below(std::uint64_t bound) {
    return static_cast<std::uint64_t>((static_cast<unsigned __int128>(next()) * bound) >> 64);
  }

  // Uniform on [0, 1).
  double fraction() {
    return static_cast<double>(static_cast<std::int64_t>(next() >> 11)) * 0x1p-53;
  }

 private:
  static std::uint64_t rotated(std::uint64_t x, int by) { return (x << by) | (x >> (64 - by)); }

  std::array<std::uint64_t, 4> state_;
};

class LogFactorials {
 public:
  // Tabulates the logarithms up to that of `largest`, within limits.
  explicit LogFactorials(std::int64_t largest = 0)
      : table_(std::clamp(largest + 1, kFewest, kMost)) {
    for (std::int64_t n = 2; n < size(); ++n) {
      table_[n] = n < kFewest ? static_cast<double>(std::lgamma(n + 1.0L)) : stirling(n);
    }
  }

  std::int64_t size() const { return static_cast<std::int64_t>(table_.size()); }

  double operator[](std::int64_t n) const { return table_[n]; }

  // Returns log(x! / y!).
  double ratio(std::int64_t x, std::int64_t y) const {
    if (std::max(x, y) < size()) return table_[x] - table_[y];
    if (std::min(x, y) < kFewest) return single(x) - single(y);
    // The difference of two Stirling series, arranged so that their large terms never appear.
    const double a = static_cast<double>(x), b = static_cast<double>(y);
    const double gap = static_cast<double>(x - y);
    return (b + 0.5) * std::log1p(gap / b) + gap * (std::log(a) - 1 - 1 / (12 * a * b));
  }

 private:
  static constexpr std::int64_t kFewest = 1 << 12, kMost = 1 << 20;
  static constexpr double kLogRootTwoPi = 0.9189385332046728;

  static double stirling(std::int64_t n) {
    const double x = static_cast<double>(n);
    return (x + 0.5) * std::log(x) - x + kLogRootTwoPi + 1 / (12 * x);
  }

  double single(std::int64_t n) const { return n < size() ? table_[n] : stirling(n); }

  std::vector<double> table_;
};

}  // namespace lattice
