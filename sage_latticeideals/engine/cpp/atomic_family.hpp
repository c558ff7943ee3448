// The fibers of one lattice: the least point and the minimal points of each. See atoms.py.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "atomic.hpp"
#include "atomic_index.hpp"

LATTICE_BEGIN_TARGET

namespace atoms {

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
        needs_(moves_) {
    const auto check = [&] { monitor.poll(); };
    for (int i = 0; i < shape.columns; ++i)
      if (!nonnegative[i]) floor_[0][i] = std::numeric_limits<T>::min();
    const Points<T> given(shape, job.moves);
    Points<T> both(shape), needs(shape), origin(shape, 1);
    for (std::size_t row = 0; row < given.size(); ++row) {
      if (shape.equal(given[row], origin[0])) continue;
      both.push(given[row]);
      shape.subtract(both.push(given[row]), origin[0], given[row]);
    }
    moves_ = selected(both, minimal_rows(both, check));

    bool directed = true;
    for (std::size_t row = 0; row < moves_.size(); ++row) {
      const T* move = moves_[row];
      if (is_feasible(move)) rays_.push(move);
      if (!has_fixed_direction(move))
        directed = false;
      else if (precedes(move, origin[0], true))
        continue;
      uphill_.push(move);
    }
    // If all points are minimal, the moves of a Gröbner basis lead down from each of them.
    if (directed && !rays_.size()) uphill_ = selected(uphill_, minimal_rows(parts(1), check));
    needs_ = ConformalIndex<T>(parts(-1));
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

  // Lists the minimal points of a fiber, from its least point.
  template <class Check>
  void explore(const T* least, PointSet<T>& found, Points<T>& scratch, Check check) const {
    T *next = scratch[0], *point = scratch[1];
    found.clear();
    found.insert(least);
    for (std::size_t row = 0; row < found.points().size(); ++row) {
      if (row % 64 == 63) check();
      shape.copy(point, found.points()[row]);
      shape.require_fit(point);
      needs_.any(point, [&](std::size_t move) {
        shape.add(next, point, uphill_[move]);
        if (is_minimal(next)) found.insert(next);
        return false;
      });
    }
  }

  const Shape<T> shape;
  const int settled;
  const std::uint8_t* const nonnegative;

 private:
  bool is_feasible(const T* point) const { return shape.at_least(point, floor_[0]); }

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

  // The positive or negative parts of the uphill moves, on the nonnegative columns.
  Points<T> parts(int sign) const {
    Points<T> result(shape, uphill_.size());
    for (std::size_t row = 0; row < uphill_.size(); ++row)
      for (int i = 0; i < shape.columns; ++i)
        if (nonnegative[i]) result[row][i] = std::max<T>(sign * uphill_[row][i], 0);
    return result;
  }

  Points<T> floor_;
  Points<T> moves_;   // the Graver basis, in both directions
  Points<T> rays_;    // the moves that lie in the zero fiber
  Points<T> uphill_;  // the moves that may lead to a later point
  ConformalIndex<T> needs_;
};

}  // namespace atoms

LATTICE_END_TARGET
