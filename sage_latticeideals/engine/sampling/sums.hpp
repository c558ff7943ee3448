// Sums over the cells of tables, of terms that are looked up. sums.py states the contract.
#pragma once

#include <cmath>
#include <cstdint>

namespace lattice {

// Cell i with the count lowest[i] + k has its three terms in row starts[i] + k of `terms`.
inline void add_terms(const std::int64_t* table, std::int64_t size, const std::int64_t* lowest,
                      const std::int64_t* starts, const double* terms, double* sums) {
  double a = 0, b = 0, c = 0;
  for (std::int64_t i = 0; i < size; ++i) {
    const std::int64_t k = table[i] - lowest[i];
    if (k < 0 || k >= starts[i + 1] - starts[i]) {
      a = b = c = NAN;
      break;
    }
    const double* row = terms + 3 * (starts[i] + k);
    a += row[0];
    b += row[1];
    c += row[2];
  }
  sums[0] = a;
  sums[1] = b;
  sums[2] = c;
}

}  // namespace lattice
