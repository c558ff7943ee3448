// The exact part of the search: bounds on integer variables, and what an equation implies for them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "common/array.hpp"

namespace lattice::search {

using Entry = std::int64_t;

// `CEILING` in __init__.py. With coefficients below 2^62, sums of products then fit 128 bits.
constexpr Entry kCeiling = Entry{1} << 48;

template <class T>
T floor_quotient(T a, T positive) {
  return a / positive - (a % positive < 0);
}

// Bounds on all variables: first the coordinates, then the values of the forms.
struct Box {
  bool is_fixed(int variable) const { return lower[variable] == upper[variable]; }
  std::vector<Entry> lower, upper;
};

struct Term {
  int variable;
  Entry coefficient;
};

// An approximate coefficient of a form, as the simplex method proposes it.
struct Multiplier {
  int variable;
  double value;
};

// The linear forms in the coordinates. Form i is the variable `rank + i`.
class Forms {
 public:
  explicit Forms(const Array& rows) : rank(rows.columns), size(rank + rows.rows), rows_(rows.rows) {
    for (std::size_t i = 0; i < rows.rows; ++i) {
      Entry largest = 1;
      for (int k = 0; k < rank; ++k) {
        const Entry entry = rows.row<Entry>(i)[k];
        if (entry) rows_[i].push_back({k, entry});
        largest = std::max(largest, std::abs(entry));
      }
      largest_.push_back(static_cast<double>(largest));
    }
  }

  const std::vector<Term>& operator[](int variable) const { return rows_[variable - rank]; }

  // Returns an equation `sum of the terms = 0` that holds exactly, however wrong the multipliers
  // are. They are scaled and cut to integers, and the terms in the coordinates make up the rest.
  const std::vector<Term>& equation(const std::vector<Multiplier>& multipliers) {
    terms_.clear();
    double total = 0;
    for (auto [variable, value] : multipliers) total += std::abs(value) * largest_[variable - rank];
    if (!(total > 1e-200 && total < 1e200)) return terms_;
    const double scale = std::ldexp(1.0, 60 - std::ilogb(total));
    sums_.assign(rank, 0);
    for (auto [variable, value] : multipliers) {
      const Entry factor = static_cast<Entry>(value * scale);
      if (!factor) continue;
      terms_.push_back({variable, factor});
      for (auto [k, entry] : (*this)[variable]) sums_[k] -= factor * entry;
      work += (*this)[variable].size() + 8;
    }
    for (int k = 0; k < rank; ++k)
      if (sums_[k]) terms_.push_back({k, sums_[k]});
    work += 8 * terms_.size();
    return terms_;
  }

  const int rank, size;
  std::uint64_t work = 0;

 private:
  std::vector<std::vector<Term>> rows_;
  std::vector<double> largest_;
  std::vector<Term> terms_;
  std::vector<Entry> sums_;
};

// Shrinks a box to what an equation leaves of it. Returns false if it leaves no integer point.
inline bool propagate(const std::vector<Term>& equation, Box& box) {
  Wide least = 0, most = 0;
  for (auto [i, c] : equation) {
    least += Wide{c} * (c > 0 ? box.lower[i] : box.upper[i]);
    most += Wide{c} * (c > 0 ? box.upper[i] : box.lower[i]);
  }
  if (least > 0 || most < 0) return false;
  for (auto [i, c] : equation) {
    const Entry size = std::abs(c), lower = box.lower[i], upper = box.upper[i];
    const Wide reach = Wide{size} * (upper - lower);
    const Wide above = c > 0 ? -least : most, below = c > 0 ? most : -least;
    if (above < reach) box.upper[i] = lower + static_cast<Entry>(above < size ? 0 : above / size);
    if (below < reach) box.lower[i] = upper - static_cast<Entry>(below < size ? 0 : below / size);
    if (box.lower[i] > box.upper[i]) return false;
  }
  return true;
}

}  // namespace lattice::search
