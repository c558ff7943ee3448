// A growing list of oriented vectors, with an index of their leads.
#pragma once

#include <new>

#include "completion/space.hpp"

LATTICE_BEGIN_TARGET

// After this many steps a reduction takes the steepest divisors, and subtracts them sparingly.
// reduction.py gives the reason.
constexpr std::size_t kPlainSteps = 32;

// Room for one thread's intermediate values.
template <class S>
struct Scratch {
  explicit Scratch(const S& space)
      : point(space.reach()), row(space.stride()), signature(space.span()), columns(space.span()) {}

  Aligned<typename S::T> point, row;
  Aligned<Level> signature;
  Aligned<int> columns;
};

template <class S>
class Basis {
 public:
  using T = typename S::T;

  explicit Basis(const S& space) : space_(space), index_(space.span()), scratch_(space) {}

  Id size() const { return size_; }
  const T* operator[](Id id) const { return &rows_[std::size_t{id} * space_.stride()]; }
  Array rows() const { return {rows_.data(), size_, space_.stride(), sizeof(T)}; }
  const Index& index() const { return index_; }

  void add(const T* row) {
    if (size_ == kNone - 1) throw std::bad_alloc();
    rows_.insert(rows_.end(), row, row + space_.stride());
    space_.sign(row, scratch_.signature.data());
    index_.add(scratch_.signature.data());
    ++size_;
  }

  // Hides an element from all queries. Its row stays, for the pairs that name it.
  void retire(Id id) { index_.remove(id); }

  // An element whose lead divides the positive part of `row`, or kNone.
  Id divisor(const T* row, Scratch<S>& scratch) const {
    const T* point = scratch.point.data();
    space_.lead(row, scratch.point.data());
    Id found = kNone;
    const auto divides = [&](Id id) {
      if (space_.divides((*this)[id], point)) found = id;
      return found != kNone;
    };
    if (!S::kNarrow && space_.span() > 64) {
      // A query reads a bitmap for each column, but a sparse point can do with its own few.
      int* columns = scratch.columns.data();
      int size = 0;
      space_.for_lead(row, [&](int column) { columns[size++] = column; });
      if (4 * size * size <= space_.span()) {
        index_.any_perhaps_below(columns, size, divides);
        return found;
      }
    }
    space_.sign(row, scratch.signature.data());
    index_.any_below(scratch.signature.data(), divides);
    return found;
  }

  // The same. If it is to be `steepest`, no other element fits twice as often. This overwrites
  // `scratch.row`, so `row` must lie elsewhere.
  Id divisor(const T* row, Scratch<S>& scratch, bool steepest) const {
    Id best = kNone;
    for (Id better = divisor(row, scratch); better != kNone;) {
      best = better;
      if (!steepest) break;
      const int bits = 64 - __builtin_clzll(space_.quotient(row, (*this)[best]));
      for (int column = 0; column < space_.reach(); ++column)
        scratch.row[column] = static_cast<T>(row[column] >> bits);
      better = divisor(scratch.row.data(), scratch);
    }
    return best;
  }

  // Calls `visit` on the other elements whose leads are multiples of this element's.
  template <class Visit>
  void for_multiples(Id id, Scratch<S>& scratch, Visit visit) const {
    index_.any_beyond(index_.signature(id), [&](Id other) {
      space_.lead((*this)[other], scratch.point.data());
      if (other != id && space_.divides((*this)[id], scratch.point.data())) visit(other);
      return false;
    });
  }

 private:
  const S& space_;
  Aligned<T> rows_;
  Index index_;
  Scratch<S> scratch_;
  Id size_ = 0;
};

LATTICE_END_TARGET
