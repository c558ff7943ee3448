// Corners of fibers: cheap necessary conditions for a fiber to be part of a sum.
//
// A probe is a positive cost for the absolute value of each settled column, and a fiber's corner is
// its cheapest point. In a restricted Minkowski sum the corners add up without cancelling, and so
// do those of any two summands. So a pair whose corners add up to a point that a move makes cheaper
// occurs in no such sum, and the corners of a summand conform to those of the whole. The costs are
// arbitrary: they decide how much work is saved, never the result.
#pragma once

#include <algorithm>
#include <cstdint>
#include <random>
#include <vector>

#include "atomic_family.hpp"

LATTICE_BEGIN_TARGET

namespace atoms {

template <class T>
class Probes {
 public:
  Probes(const Family<T>& family, Monitor& monitor)
      : family_(family), shape_(family.shape), costs_(shape_) {
    const Points<T>& moves = family.moves();
    for (std::size_t row = 0; row < moves.size(); ++row)
      if (norm(moves[row], 0, family.settled) == 0) shown_ = family.settled;
    for (int i = 0; i < family.settled; ++i)
      if (!family.nonnegative[i]) signed_.push_back(i);

    std::minstd_rand random;
    Points<T> cost(shape_, 1);
    for (int left = std::min(kMost, family.settled * family.settled / 2); left > 0; --left) {
      for (int i = 0; i < family.settled; ++i) {
        const int root = random() % 256;
        cost[0][i] = static_cast<T>(1 + root * root / 256);
      }
      costs_.push(cost[0]);
      const Points<T> leads = leads_of(cost[0]);
      leads_.emplace_back(selected(leads, minimal_rows(leads, [&] { monitor.poll(); })));
      monitor.poll();
    }
  }

  std::size_t size() const { return costs_.size(); }

  // Writes the corner of a fiber, given its minimal points.
  void find_corner(std::size_t probe, const Points<T>& points, T* corner) const {
    const T *cost = costs_[probe], *best = points[0];
    const int settled = family_.settled;
    std::int64_t lowest_price = std::numeric_limits<std::int64_t>::max();
    for (std::size_t row = 0; row < points.size(); ++row) {
      const T* point = points[row];
      std::int64_t price = 0;
      for (int i = 0; i < settled; ++i) price += std::int64_t{cost[i]} * std::abs(point[i]);
      if (price > lowest_price) continue;
      if (price < lowest_price ||
          std::lexicographical_compare(point, point + settled, best, best + settled))
        best = point, lowest_price = price;
    }
    std::copy_n(best, shown_, corner);
  }

  // False if the corners of two fibers prove that they are not both parts of one sum.
  bool allows(std::size_t probe, const T* a, const T* b, T* sum) const {
    for (int i : signed_)
      if ((a[i] < 0 && b[i] > 0) || (a[i] > 0 && b[i] < 0)) return false;
    shape_.add(sum, a, b);
    return !leads_[probe].any(sum);
  }

 private:
  static constexpr int kMost = 64;

  // A move makes a point cheaper if its lead conforms to the point.
  Points<T> leads_of(const T* cost) const {
    Points<T> leads(shape_), lead(shape_, 1);
    for (std::size_t row = 0; row < family_.moves().size(); ++row) {
      const T* move = family_.moves()[row];
      std::int64_t gain = 0;
      for (int i = 0; i < family_.settled; ++i) {
        const bool grows = family_.nonnegative[i] && move[i] > 0;
        lead[0][i] = grows ? 0 : -move[i];
        gain += std::int64_t{cost[i]} * (grows ? -move[i] : std::abs(move[i]));
      }
      if (gain > 0) leads.push(lead[0]);
    }
    return leads;
  }

  const Family<T>& family_;
  const Shape<T> shape_;
  int shown_ = shape_.columns;  // a corner omits the new columns unless the others determine them
  std::vector<int> signed_;
  Points<T> costs_;
  std::vector<ConformalIndex<T>> leads_;
};

}  // namespace atoms

LATTICE_END_TARGET
