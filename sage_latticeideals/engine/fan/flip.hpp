// The reduced basis on the other side of a facet. `flipped` in walk/plain.py is the twin.
//
// On the facet, the optimal face of each fiber is a point or an edge along the normal. So the old
// tails need reduction by the turned normal only. New leads lie in the old initial ideal, so they
// divide no old lead.
#pragma once

#include "common/list.hpp"
#include "fan/cone.hpp"

LATTICE_BEGIN_TARGET

template <class S>
class Flipper {
 public:
  using T = typename S::T;

  explicit Flipper(Workshop<S>& shop)
      : shop_(shop),
        space_(shop.space),
        added_(space_),
        spare_(space_),
        turned_(space_.stride()),
        row_(space_.stride()),
        point_(space_.stride()) {}

  // The first row of the result is the turned normal.
  void flip(const Cone<S>& from, std::size_t facet, Cone<S>& to) {
    shop_.tick(from.size());
    space_.copy(from[facet], turned_.data());
    space_.negate(turned_.data());
    to.clear();
    to.add(turned_.data(), shop_);
    const Mask lead = to.summary(0).lead;
    pending_.clear();
    for (std::size_t i = 0; i < from.size(); ++i) {
      if (i == facet) continue;
      if (from.summary(i).lead & lead) {
        queue(from[i]);
        if (divides(turned_.data(), from[i])) continue;
      }
      if (lead & ~from.summary(i).tail || !shift_tail(from[i]))
        to.take(from, i);
      else
        to.add(row_.data(), shop_);
    }
    find_new_leads(to);
    for (std::size_t i = 0; i < added_.size(); ++i) {
      reduce_tail(added_[i], to);
      to.add(row_.data(), shop_);
    }
  }

 private:
  // Whether the lead of one row divides that of another.
  bool divides(const T* row, const T* other) {
    space_.lead(other, point_.data());
    return space_.divides(row, point_.data());
  }

  void queue(const T* row) {
    if (space_.leads_meet(row, turned_.data())) pending_.append(row, row + space_.stride());
  }

  const T* divisor(const T* row, const Cone<S>& kept) {
    const T* found = kept.divisor(row, point_.data(), space_);
    return found ? found : added_.divisor(row, point_.data(), space_);
  }

  // Completes the facet ideal, whose only critical pairs are those of the turned normal.
  void find_new_leads(const Cone<S>& kept) {
    added_.clear();
    T* row = row_.data();
    for (std::size_t place = 0; place < pending_.size(); place += space_.stride()) {
      shop_.tick();
      space_.subtract(&pending_[place], turned_.data(), row);
      if (divides(turned_.data(), row)) space_.subtract_all(row, turned_.data());
      if (divisor(row, kept)) continue;
      drop_multiples(row);
      added_.add(row, shop_);
      queue(row);
    }
  }

  void drop_multiples(const T* row) {
    chosen_.clear();
    for (std::size_t i = 0; i < added_.size(); ++i)
      if (!divides(row, added_[i])) chosen_.push_back(i);
    if (chosen_.size() == added_.size()) return;
    spare_.select(added_, chosen_);
    std::swap(added_, spare_);
  }

  // Reduces the tail of an old row into `row_`, and tells whether it changed.
  bool shift_tail(const T* old) {
    T* row = row_.data();
    space_.copy(old, row);
    space_.negate(row);
    if (!divides(turned_.data(), row)) return false;
    space_.subtract_all(row, turned_.data());
    space_.negate(row);
    return true;
  }

  // Reduces the tail of a new row into `row_`.
  void reduce_tail(const T* added, const Cone<S>& kept) {
    T* row = row_.data();
    space_.copy(added, row);
    space_.negate(row);
    for (const T* by; (by = divisor(row, kept)); shop_.tick()) space_.subtract_all(row, by);
    space_.negate(row);
  }

  Workshop<S>& shop_;
  const S& space_;
  Cone<S> added_, spare_;
  List<T> turned_, row_, point_, pending_;
  List<std::size_t> chosen_;
};

LATTICE_END_TARGET
