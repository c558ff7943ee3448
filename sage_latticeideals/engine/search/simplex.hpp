// The simplex method in floating point, for variables that all have two bounds.
//
// Nothing that it finds is believed. It proposes a row of its tableau, from which box.hpp makes an
// exact equation, and a point, which is checked. So rounding can cost time, but never a solution.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

#include "search/box.hpp"

namespace lattice::search {

// Each basic variable has a row that expresses it in the nonbasic ones, which sit at a bound. All
// variables are scaled so that the polytope is about as large as a unit cube.
class Simplex {
 public:
  static constexpr int kNone = -1;

  // Only the forms need to have their bounds in `box`. The `goal`, if any, stays basic for ever.
  Simplex(const Forms& forms, const Box& box, int goal)
      : columns_(forms.rank),
        rows_(forms.size - forms.rank),
        goal_(goal),
        table_(static_cast<std::size_t>(rows_ + 1) * columns_),
        basic_(rows_),
        nonbasic_(columns_),
        place_(forms.size),
        scale_(forms.size),
        lower_(forms.size),
        upper_(forms.size),
        value_(forms.size),
        reach_(columns_) {
    std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
    std::iota(basic_.begin(), basic_.end(), columns_);
    for (int v = 0; v < forms.size; ++v) place_[v] = v < columns_ ? ~v : v - columns_;
    for (int v : basic_) {
      scale_[v] = 1 / (static_cast<double>(box.upper[v] - box.lower[v]) + 1);
      for (auto [k, entry] : forms[v]) scale_[k] = std::max(scale_[k], std::abs(entry) * scale_[v]);
    }
    for (int v : basic_)
      for (auto [k, entry] : forms[v]) row(place_[v])[k] = entry * scale_[v] / scale_[k];
  }

  // Makes every coordinate basic, and tells whether that worked.
  bool eliminate_coordinates() {
    for (int j = 0; j < columns_; ++j) {
      int best = kNone;
      for (int i = 0; i < rows_; ++i)
        if (basic_[i] >= columns_ && basic_[i] != goal_ &&
            (best == kNone || std::abs(row(i)[j]) > std::abs(row(best)[j])))
          best = i;
      if (best == kNone || !(std::abs(row(best)[j]) > kZero)) return false;
      pivot(best, j);
    }
    return true;
  }

  double value(int variable) const { return value_[variable] / scale_[variable]; }
  bool is_basic(int variable) const { return place_[variable] >= 0; }

  // The coefficients of the forms in the row of a basic variable.
  void multipliers(int variable, std::vector<Multiplier>& result) const {
    result.clear();
    if (variable >= columns_) result.push_back({variable, -scale_[variable]});
    const double* entries = row(place_[variable]);
    for (int j = 0; j < columns_; ++j)
      if (const int v = nonbasic_[j]; v >= columns_ && std::abs(entries[j]) > kZero)
        result.push_back({v, entries[j] * scale_[v]});
  }

  void set_bounds(int variable, Entry lower, Entry upper) {
    lower_[variable] = lower * scale_[variable];
    upper_[variable] = upper * scale_[variable];
  }

  void load(const Box& box) {
    for (int v = 0; v < rows_ + columns_; ++v) set_bounds(v, box.lower[v], box.upper[v]);
  }

  // The dual simplex method: finds a point, with the goal at its maximum, in at most `steps`
  // pivots. If there seems to be none, returns the variable whose row says so, and else kNone.
  int solve(int steps) {
    make_dual_feasible();
    for (int step = 0; step < steps; ++step) {
      if (goal_ != kNone && value_[goal_] < lower_[goal_] - kTolerance) return goal_;
      const int i = most_violated();
      if (i == kNone) break;
      if (!repair(i)) return basic_[i];
    }
    return kNone;
  }

  // The primal simplex method: from a point, moves a variable as far as possible in a direction.
  void push(int variable, int direction, int steps) {
    for (int step = 0; step < steps; ++step) {
      int column = kNone;
      if (is_basic(variable)) {
        const double* gains = row(place_[variable]);
        double best = kTolerance / 16;
        for (int j = 0; j < columns_; ++j)
          if (const double gain = direction * gains[j] * sign(room(j)); gain > best)
            best = gain, column = j;
      } else if (direction * room(~place_[variable]) > 0) {
        column = ~place_[variable];
      }
      if (column == kNone) return;
      advance(column);
    }
  }

  std::uint64_t work = 0, pivots = 0;

 private:
  static constexpr double kZero = 1e-14, kTolerance = 1e-11, kLeastPivot = 1e-9;

  double* row(int i) { return &table_[static_cast<std::size_t>(i) * columns_]; }
  const double* row(int i) const { return &table_[static_cast<std::size_t>(i) * columns_]; }
  static double sign(double a) { return (a > 0) - (a < 0); }

  double other_bound(int v) const { return value_[v] == lower_[v] ? upper_[v] : lower_[v]; }

  // How far the variable of a column can move, with the sign of that direction.
  double room(int column) const {
    return other_bound(nonbasic_[column]) - value_[nonbasic_[column]];
  }

  void move(int column, double target) {
    const double change = target - value_[nonbasic_[column]];
    if (change == 0) return;
    value_[nonbasic_[column]] = target;
    for (int i = 0; i < rows_; ++i) value_[basic_[i]] += row(i)[column] * change;
    work += 2 * rows_;
  }

  // Exchanges the basic variable of a row for the nonbasic one of a column.
  void pivot(int i, int column) {
    double* source = row(i);
    const double inverse = 1 / source[column];
    for (int j = 0; j < columns_; ++j) source[j] *= -inverse;
    source[column] = inverse;
    for (int other = 0; other <= rows_; ++other) {
      if (other == i) continue;
      double* target = row(other);
      const double factor = target[column];
      target[column] = 0;
      if (std::abs(factor) <= kZero) continue;
      for (int j = 0; j < columns_; ++j) target[j] += factor * source[j];
      work += columns_ / 2 + 4;
    }
    std::swap(basic_[i], nonbasic_[column]);
    place_[basic_[i]] = i, place_[nonbasic_[column]] = ~column;
    work += 6 * (rows_ + columns_), ++pivots;
  }

  // Moves the variable of a column until that of a row reaches `target`, and exchanges them.
  void exchange(int i, int column, double target) {
    move(column, value_[nonbasic_[column]] + (target - value_[basic_[i]]) / row(i)[column]);
    value_[basic_[i]] = target;
    pivot(i, column);
  }

  // Puts each nonbasic variable at the bound that the goal prefers. The last row gets the reduced
  // costs, each changed a little so that none tie. Without a goal, those changes are all there is.
  void make_dual_feasible() {
    double* costs = row(rows_);
    double largest = 0;
    for (int j = 0; j < columns_; ++j) {
      costs[j] = goal_ == kNone ? 0 : row(place_[goal_])[j];
      if (lower_[nonbasic_[j]] < upper_[nonbasic_[j]])
        largest = std::max(largest, std::abs(costs[j]));
    }
    const double unit = largest > kZero ? 1e-10 : 1;
    for (int j = 0; j < columns_; ++j) {
      const int v = nonbasic_[j];
      const double change = (1 + (v * 40503u & 0xffff) / 65536.0) * 1e-10;
      const double cost = largest > kZero ? costs[j] / largest : 0;
      const bool is_up = std::abs(cost) > change ? cost > 0 : 2 * value_[v] > lower_[v] + upper_[v];
      costs[j] = (is_up ? 1 : -1) * (std::abs(cost) + change) / unit;
      move(j, is_up ? upper_[v] : lower_[v]);
    }
    work += 4 * (rows_ + 3 * columns_);
  }

  // The row whose bound is farthest from the present point, if any is violated.
  int most_violated() {
    int best = kNone;
    double farthest = 0;
    for (int j = 0; j < columns_; ++j) reach_[j] = room(j);
    for (int i = 0; i < rows_; ++i) {
      const int v = basic_[i];
      const double excess = std::max(lower_[v] - value_[v], value_[v] - upper_[v]);
      if (!(excess > kTolerance) || v == goal_) continue;
      double norm = kZero;
      for (int j = 0; j < columns_; ++j) norm += reach_[j] ? row(i)[j] * row(i)[j] : 0;
      if (excess * excess > farthest * norm) farthest = excess * excess / norm, best = i;
      work += 2 * columns_;
    }
    return best;
  }

  // Brings the variable of a row back to its bound, if the others have room for that. They give way
  // in the order of their prices: all but the last go to their other bound, and that one enters.
  bool repair(int i) {
    const int v = basic_[i];
    const double direction = value_[v] < lower_[v] ? 1 : -1;
    const double target = direction > 0 ? lower_[v] : upper_[v];
    const double *entries = row(i), *costs = row(rows_);
    double total = 0;
    for (int j = 0; j < columns_; ++j)
      total += reach_[j] = std::max(direction * entries[j] * reach_[j], 0.0);
    if (total < direction * (target - value_[v]) - kTolerance) return false;
    for (;;) {
      int best = kNone;
      for (int j = 0; j < columns_; ++j)
        if (reach_[j] > 0 && std::abs(entries[j]) > kLeastPivot &&
            (best == kNone ||
             std::abs(costs[j] * entries[best]) < std::abs(costs[best] * entries[j])))
          best = j;
      work += 3 * columns_;
      if (best == kNone) return false;
      if (reach_[best] >= direction * (target - value_[v]) - kTolerance)
        return exchange(i, best, target), true;
      reach_[best] = 0;
      move(best, other_bound(nonbasic_[best]));
    }
  }

  // Moves the variable of a column until it or a basic one meets a bound. Among those that meet
  // one at nearly the same time, the largest pivot is taken (Harris).
  void advance(int column) {
    const double direction = sign(room(column));
    const auto bound = [&](int i) {
      return direction * row(i)[column] > 0 ? upper_[basic_[i]] : lower_[basic_[i]];
    };
    const auto gap = [&](int i) {
      return sign(direction * row(i)[column]) * (bound(i) - value_[basic_[i]]);
    };
    double longest = std::abs(room(column)), largest = kLeastPivot;
    for (int i = 0; i < rows_; ++i)
      if (const double rate = std::abs(row(i)[column]); rate > kLeastPivot)
        longest = std::min(longest, (std::max(gap(i), 0.0) + kTolerance / 2) / rate);
    int best = kNone;
    for (int i = 0; i < rows_ && longest < std::abs(room(column)); ++i)
      if (const double rate = std::abs(row(i)[column]); rate > largest && gap(i) <= longest * rate)
        largest = rate, best = i;
    work += 8 * rows_;
    if (best == kNone) return move(column, other_bound(nonbasic_[column]));
    exchange(best, column, bound(best));
  }

  int columns_, rows_, goal_;
  std::vector<double> table_;
  std::vector<int> basic_, nonbasic_;
  std::vector<int> place_;  // of each variable: its row, or the complement of its column
  std::vector<double> scale_, lower_, upper_, value_, reach_;
};

}  // namespace lattice::search
