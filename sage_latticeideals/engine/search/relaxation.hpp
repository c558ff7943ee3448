// The linear relaxation of a box: the simplex method proposes, and exact equations decide.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/array.hpp"
#include "common/monitor.hpp"
#include "search/box.hpp"
#include "search/simplex.hpp"

namespace lattice::search {

class Relaxation {
 public:
  // `bounds` has a row of lower and a row of upper bounds on the forms. If `has_goal`, the last
  // form is maximised. Throws Overflow if floating point is too coarse for the input.
  Relaxation(const Array& rows, const Array& bounds, bool has_goal)
      : forms(rows),
        goal(has_goal ? forms.size - 1 : Simplex::kNone),
        box{padded(bounds.row<Entry>(0)), padded(bounds.row<Entry>(1))},
        simplex(forms, box, goal),
        first_(simplex) {
    if (!simplex.eliminate_coordinates()) throw Overflow();
    bound_coordinates();
    first_ = simplex;
  }

  // Solves the relaxation of `box`, and returns false if that proves it to have no integer point.
  // With a goal, the optimal row then shrinks the box: that is fixing by reduced costs.
  bool solve() {
    for (int attempt = 0; attempt < 2; ++attempt) {
      if (attempt || simplex.pivots > kLongestLife * first_.pivots) start_afresh();
      simplex.load(box);
      const int witness = simplex.solve(patience());
      if (witness == Simplex::kNone) return goal == Simplex::kNone || deduce(goal);
      if (!deduce(witness)) return false;
    }
    return true;
  }

  // Moves one bound of a variable inwards as far as the solved relaxation allows.
  bool tighten(int variable, int direction) {
    simplex.push(variable, direction, patience());
    return !simplex.is_basic(variable) || deduce(variable);
  }

  // Does that for both bounds of every form, but skips those that some solution has reached.
  bool tighten_forms(Monitor& monitor) {
    std::vector<double> least(forms.size, 2.0 * kCeiling), most(forms.size, -2.0 * kCeiling);
    for (int v = forms.rank; v < forms.size; ++v)
      for (int direction : {1, -1}) {
        monitor.poll();
        if (direction > 0 ? most[v] >= box.upper[v] - 1e-6 : least[v] <= box.lower[v] + 1e-6)
          continue;
        if (!solve() || !tighten(v, direction)) return false;
        for (int other = v; other < forms.size; ++other) {
          least[other] = std::min(least[other], simplex.value(other));
          most[other] = std::max(most[other], simplex.value(other));
        }
      }
    return true;
  }

  // Counted in steps of about a nanosecond.
  std::uint64_t work() const { return forms.work + simplex.work; }

  Forms forms;
  const int goal;
  Box box;
  Simplex simplex;
  bool is_empty = false;  // whether the first box was seen to have no point

 private:
  // Rounding errors add up, so the tableau is renewed after this many pivots for each column.
  static constexpr std::uint64_t kLongestLife = 100;

  int patience() const { return 20 * forms.size; }

  std::vector<Entry> padded(const Entry* of_forms) const {
    std::vector<Entry> all(forms.rank);
    all.insert(all.end(), of_forms, of_forms + (forms.size - forms.rank));
    return all;
  }

  void start_afresh() {
    const std::uint64_t done = simplex.work;
    simplex = first_;
    simplex.work = done;
  }

  const std::vector<Term>& equation(int variable) {
    simplex.multipliers(variable, multipliers_);
    return forms.equation(multipliers_);
  }

  bool deduce(int variable) { return propagate(equation(variable), box); }

  // The equation of a coordinate gives it in the forms, up to errors in the other coordinates. If
  // those add up to less than its own coefficient, it bounds the largest of all coordinates.
  void bound_coordinates() {
    Wide largest = 0;
    for (int k = 0; k < forms.rank; ++k) {
      Wide margin = 0, reach = 0;
      for (auto [v, c] : equation(k))
        if (v < forms.rank)
          margin += v == k ? std::abs(c) : -std::abs(c);
        else
          reach += Wide{std::abs(c)} * std::max(std::abs(box.lower[v]), std::abs(box.upper[v]));
      if (margin <= 0 || reach / margin > kCeiling) throw Overflow();
      largest = std::max(largest, reach / margin);
    }
    std::fill_n(box.lower.begin(), forms.rank, -static_cast<Entry>(largest));
    std::fill_n(box.upper.begin(), forms.rank, static_cast<Entry>(largest));
    for (int k = 0; k < forms.rank && !is_empty; ++k) is_empty = !deduce(k);
    // From here on, the value of a form at any coordinates in the box fits 64 bits.
    for (int v = forms.rank; v < forms.size && !is_empty; ++v) {
      Wide reach = 0;
      for (auto [k, c] : forms[v])
        reach += Wide{std::abs(c)} * std::max(std::abs(box.lower[k]), std::abs(box.upper[k]));
      if (reach > kLargestEntry / 4) throw Overflow();
    }
  }

  Simplex first_;
  std::vector<Multiplier> multipliers_;
};

}  // namespace lattice::search
