// The fibers of one lattice: the least point and the minimal points of each. See plain.py.
#pragma once

#include <cstdint>
#include <limits>

#include "atomic/index.hpp"
#include "atomic/kernel.hpp"

LATTICE_BEGIN_TARGET

namespace atoms {

// The minimal points of one fiber, and the work space to find them.
template <class T>
struct Exploration {
  explicit Exploration(const Shape<T>& shape)
      : points(shape), scratch(shape, 2), remembered(shape) {}
  Points<T> points, scratch;
  PointSet<T> remembered;
};

template <class T>
class Family {
 public:
  Family(const FiberJob& job, Monitor& monitor)
      : shape(job.points.columns, job.largest),
        settled(job.settled),
        nonnegative(job.nonnegative),
        floor_(shape, 1),
        moves_(shape),
        rays_(shape),
        uphill_(shape),
        safe_leads_(shape),
        needs_(moves_) {
    const auto check = [&] { monitor.poll(); };
    for (int i = 0; i < shape.columns; ++i)
      if (!nonnegative[i]) floor_[0][i] = std::numeric_limits<T>::min();
    const Points<T> given(shape, job.moves);
    Points<T> both(shape), origin(shape, 1);
    for (std::size_t row = 0; row < given.size(); ++row) {
      if (shape.equal(given[row], origin[0])) continue;
      both.push(given[row]);
      shape.subtract(both.push(given[row]), origin[0], given[row]);
    }
    moves_ = selected(both, minimal_rows(both, check));

    for (std::size_t row = 0; row < moves_.size(); ++row)
      if (is_feasible(moves_[row])) rays_.push(moves_[row]);
    choose_uphill_moves(check);
  }

  const Points<T>& moves() const { return moves_; }

  // Replaces a point by the least one of its fiber. `scratch` has room for two points.
  template <class Check>
  void descend(T* point, Points<T>& scratch, Check check) const {
    T *next = scratch[0], *step = scratch[1];
    for (std::size_t row = 0, idle = 0, steps = 0; idle < moves_.size(); ++idle) {
      for (const T* move = moves_[row];; move = step) {
        shape.add(next, point, move);
        if (!is_feasible(next) || !precedes(next, point, false)) break;
        shape.require_fit(next);
        shape.copy(point, next);
        if (++steps % 256 == 0) check();
        idle = -1;
        shape.add(step, move, move);
        if (!shape.fits(step)) break;
      }
      if (++row == moves_.size()) row = 0;
    }
  }

  // Lists the minimal points of a fiber, from its least point. A point to which a safe move leads
  // is reached by the first such move alone, so only the other points have to be remembered.
  template <class Check>
  void explore(const T* least, Exploration<T>& state, Check check) const {
    T *next = state.scratch[0], *point = state.scratch[1];
    Points<T>& found = state.points;
    found.clear();
    found.push(least);
    state.remembered.clear();
    state.remembered.insert(least);
    for (std::size_t row = 0; row < found.size(); ++row) {
      if (row % 64 == 63) check();
      shape.copy(point, found[row]);
      shape.require_fit(point);
      needs_.any(point, [&](std::size_t move) {
        shape.add(next, point, uphill_[move]);
        const std::size_t earlier = std::min(move, safe_leads_.size());
        for (std::size_t other = 0; other < earlier; ++other)
          if (shape.conforms(safe_leads_[other], next)) return false;
        if (is_minimal(next) && (move < safe_leads_.size() || state.remembered.insert(next)))
          found.push(next);
        return false;
      });
    }
  }

  const Shape<T> shape;
  const int settled;
  const std::uint8_t* const nonnegative;

 private:
  bool is_feasible(const T* point) const { return nowhere_greater(floor_[0], point, shape.stride); }

  bool is_minimal(const T* point) const {
    for (std::size_t ray = 0; ray < rays_.size(); ++ray)
      if (shape.conforms(rays_[ray], point)) return false;
    return true;
  }

  // The order of points: by norm and then by entries, on the settled columns and then on the
  // others. With `linear`, a sum takes the place of the norm.
  bool precedes(const T* a, const T* b, bool linear) const {
    for (int first = 0, last = settled; first < shape.columns; first = last, last = shape.columns) {
      std::int64_t excess = 0;
      for (int i = first; i < last; ++i)
        excess += linear ? a[i] - b[i] : std::abs(a[i]) - std::abs(b[i]);
      if (excess) return excess < 0;
      for (int i = first; i < last; ++i)
        if (a[i] != b[i]) return a[i] < b[i];
    }
    return false;
  }

  // Whether a move goes up from all points to which it applies, or down from all.
  bool has_fixed_direction(const T* move) const {
    for (int i = 0; i < settled; ++i)
      if (move[i] && !nonnegative[i]) return false;
    return norm(move, 0, settled) > 0;
  }

  // The positive or negative parts of some moves, on the nonnegative columns.
  Points<T> parts(const Points<T>& moves, int sign) const {
    Points<T> result(shape, moves.size());
    for (std::size_t row = 0; row < moves.size(); ++row)
      for (int i = 0; i < shape.columns; ++i)
        if (nonnegative[i]) result[row][i] = std::max<T>(sign * moves[row][i], 0);
    return result;
  }

  // True only if taking a move back from a minimal point always gives a minimal point. `before`
  // conforms to each point from which that would give one above the ray.
  bool is_safe(const T* move, T* before) const {
    for (std::size_t row = 0; row < rays_.size(); ++row) {
      const T* ray = rays_[row];
      for (int i = 0; i < shape.columns; ++i) {
        const T sum = ray[i] + move[i];
        const bool known = sum > 0 ? ray[i] > 0 || nonnegative[i] : ray[i] < 0;
        before[i] = known ? sum : 0;
      }
      if (is_minimal(before)) return false;
    }
    return true;
  }

  // Each minimal point but the least needs one move that leads to it from an earlier one. A safe
  // move does so wherever its positive part conforms, and makes moves with larger ones idle.
  template <class Check>
  void choose_uphill_moves(Check check) {
    Points<T> safe(shape), others(shape), rows(shape, 2);
    for (std::size_t row = 0; row < moves_.size(); ++row) {
      if (rays_.size() > 64) check();
      const T* move = moves_[row];
      if (!has_fixed_direction(move))
        others.push(move);
      else if (precedes(rows[0], move, true))
        (is_safe(move, rows[1]) ? safe : others).push(move);
    }
    uphill_ = selected(safe, minimal_rows(parts(safe, 1), check));
    safe_leads_ = parts(uphill_, 1);
    const ConformalIndex<T> index(safe_leads_);
    const Points<T> leads = parts(others, 1);
    for (std::size_t row = 0; row < others.size(); ++row)
      if (!index.any(leads[row])) uphill_.push(others[row]);
    needs_ = ConformalIndex<T>(parts(uphill_, -1));
  }

  Points<T> floor_;
  Points<T> moves_;   // the Graver basis, in both directions
  Points<T> rays_;    // the moves that lie in the zero fiber
  Points<T> uphill_;  // the moves that may lead to a later point, the safe ones first
  Points<T> safe_leads_;
  ConformalIndex<T> needs_;
};

}  // namespace atoms

LATTICE_END_TARGET
