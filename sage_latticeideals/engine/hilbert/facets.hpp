// Tells whether the difference of two points lies in a cone, which may have thousands of facets.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "common/array.hpp"
#include "hilbert/parallelotope.hpp"

namespace lattice::hilbert {

inline Wide value(const Entry* form, const Entry* point, int size) {
  Wide sum = 0;
  for (int i = 0; i < size; ++i) sum += Wide{form[i]} * point[i];
  return sum;
}

class Facets {
 public:
  // The points lie in the cone, and `largest` bounds their entries.
  Facets(const std::vector<const Entry*>& normals, int size, Entry largest)
      : normals_(normals), size_(size) {
    Wide bound = 0;
    for (const Entry* normal : normals) {
      Wide norm = 0;
      for (int i = 0; i < size; ++i) norm += std::abs(normal[i]);
      bound = std::max(bound, norm * largest);
    }
    if (normals.size() < 2 * kGroup) return;
    if (bound <= INT16_MAX) {
      transpose(short_);
    } else if (bound <= INT32_MAX) {
      transpose(long_);
    }
  }

  bool contain(const Entry* difference) const {
    if (!short_.empty()) return contain(short_, difference);
    if (!long_.empty()) return contain(long_, difference);
    return std::all_of(normals_.begin(), normals_.end(),
                       [&](const Entry* normal) { return value(normal, difference, size_) >= 0; });
  }

 private:
  // So many facets are evaluated at once, in a loop that the compiler vectorises.
  static constexpr std::size_t kGroup = 32;

  template <class T>
  void transpose(std::vector<T>& table) const {
    table.assign((normals_.size() + kGroup - 1) / kGroup * kGroup * size_, 0);
    for (std::size_t k = 0; k < normals_.size(); ++k)
      for (int i = 0; i < size_; ++i)
        table[(k / kGroup * size_ + i) * kGroup + k % kGroup] = static_cast<T>(normals_[k][i]);
  }

  // The sums wrap around on the way. Their true values fit, so the top bit is the sign.
  template <class T>
  bool contain(const std::vector<T>& table, const Entry* difference) const {
    for (const T* group = table.data(); group < table.data() + table.size();) {
      T sums[kGroup] = {}, signs = 0;
      for (int i = 0; i < size_; ++i, group += kGroup) {
        const std::uint32_t factor = static_cast<T>(difference[i]);
#pragma GCC unroll 1
        for (std::size_t k = 0; k < kGroup; ++k) sums[k] += static_cast<T>(factor * group[k]);
      }
      for (T sum : sums) signs |= sum;
      if (signs >> (8 * sizeof(T) - 1)) return false;
    }
    return true;
  }

  std::vector<const Entry*> normals_;
  int size_;
  std::vector<std::uint16_t> short_;
  std::vector<std::uint32_t> long_;
};

}  // namespace lattice::hilbert
