// Which rows of a reduced basis are normals of facets: those that are no nonnegative combination of
// the others. `facets` in plain.py is the twin.
//
// Most rows are the sum of two others, which a hash table shows. The rest are the columns of one
// tableau, on which the dual simplex method answers one question after another.
#pragma once

#include <optional>
#include <vector>

#include "common/list.hpp"
#include "fan/cone.hpp"
#include "simplex/kernel.hpp"

LATTICE_BEGIN_TARGET

template <class S>
class FacetFinder {
 public:
  using T = typename S::T;

  FacetFinder(Workshop<S>& shop, const std::vector<int>& coordinates)
      : shop_(shop), coordinates_(coordinates), rank_(static_cast<int>(coordinates.size())) {}

  // Turns to a cone, which must not change while it is asked about. This is quickest if likely
  // normals come first.
  void look_at(const Cone<S>& cone) {
    cone_ = &cone;
    tableau_.reset();
    fill_table();
    candidates_.clear();
    for (std::size_t i = 0; i < cone.size(); ++i)
      if (!is_sum(i, 0)) candidates_.push_back(i);
    columns_ = 0;
    column_of_.assign(cone.size(), -1);
    for (std::size_t next = 0; next < candidates_.size();) {
      const std::size_t i = candidates_[next++];
      if (!is_sum(i, next)) candidates_[column_of_[i] = columns_++] = i;
    }
    left_ = columns_;
  }

  bool is_facet(std::size_t i) {
    const int column = column_of_[i];
    if (column < 0) return false;
    if (left_ == rank_) return true;
    if (!tableau_) fill_tableau();
    if (!is_combination(column)) return true;
    // The other columns span the same cone, and a column of zeros never enters the basis.
    for (int row = 0; row < rank_; ++row) at(row, column) = 0;
    column_of_[i] = -1;
    --left_;
    return false;
  }

 private:
  std::size_t slot(std::uint64_t hash) const { return hash >> shift_; }

  // A slot holds the last row with its hash. To lose a row costs only time.
  void fill_table() {
    for (shift_ = 56; (~std::uint64_t{0} >> shift_) < 16 * cone_->size();) --shift_;
    if (table_.size() <= slot(~std::uint64_t{0})) table_.resize(slot(~std::uint64_t{0}) + 1);
    for (std::size_t i = 0; i < cone_->size(); ++i) table_[slot(cone_->summary(i).hash)] = i;
  }

  // Whether a row is the sum of another row and a candidate, from the `first` of these on.
  bool is_sum(std::size_t i, std::size_t first) {
    const Cone<S>& cone = *cone_;
    shop_.tick();
    for (std::size_t next = first; next < candidates_.size(); ++next) {
      const std::size_t j = candidates_[next];
      const std::uint64_t hash = cone.summary(i).hash - cone.summary(j).hash;
      // The slot may be left over from an earlier cone.
      const std::size_t k = std::min<std::size_t>(table_[slot(hash)], cone.size() - 1);
      if (cone.summary(k).hash == hash && adds_up(cone[j], cone[k], cone[i])) return true;
    }
    return false;
  }

  bool adds_up(const T* a, const T* b, const T* sum) const {
    for (int column : coordinates_)
      if (a[column] + b[column] != sum[column]) return false;
    return true;
  }

  std::int64_t& at(int row, int column) {
    return entries_[static_cast<std::size_t>(row) * columns_ + column];
  }

  // The rows of a basis span the lattice, so each equation has a pivot. The least is cheapest.
  void fill_tableau() {
    entries_.resize(static_cast<std::size_t>(rank_) * columns_);
    for (int column = 0; column < columns_; ++column)
      for (int row = 0; row < rank_; ++row)
        at(row, column) = (*cone_)[candidates_[column]][coordinates_[row]];
    basic_.assign(rank_, -1);
    tableau_.emplace(entries_.data(), rank_, columns_, basic_.data(), rank_);
    for (int row = 0; row < rank_; ++row) {
      int best = 0;
      for (int column = 1; column < columns_ && std::abs(at(row, best)) != 1; ++column) {
        const std::int64_t entry = std::abs(at(row, column));
        if (!at(row, best) || (entry && entry < std::abs(at(row, best)))) best = column;
      }
      pivot(row, best);
    }
  }

  void pivot(int row, int column) {
    shop_.tick(rank_);
    tableau_->pivot(row, column);
  }

  // The first column but `own` in which a row has the given sign, or -1.
  int entering(int row, int own, int sign) {
    for (int column = 0; column < columns_; ++column)
      if (sign * at(row, column) > 0 && column != own) return column;
    return -1;
  }

  // Takes a column for the right-hand side. Bland's rule cannot cycle. A row without a pivot is a
  // linear form that separates the column from all others.
  bool is_combination(int own) {
    for (int row = 0; row < rank_; ++row) {
      if (basic_[row] != own) continue;
      const int column = entering(row, own, 1);
      if (column < 0) return false;
      pivot(row, column);
    }
    for (;;) {
      int leaving = -1;
      for (int row = 0; row < rank_; ++row) {
        if (at(row, own) >= 0) continue;
        if (entering(row, own, -1) < 0) return false;
        if (leaving < 0 || basic_[row] < basic_[leaving]) leaving = row;
      }
      if (leaving < 0) return true;
      pivot(leaving, entering(leaving, own, -1));
    }
  }

  Workshop<S>& shop_;
  const std::vector<int>& coordinates_;
  const int rank_;
  const Cone<S>* cone_ = nullptr;

  List<std::uint32_t> table_;
  int shift_ = 0;

  List<std::size_t> candidates_;  // the row of the cone for each column of the tableau
  List<int> column_of_;           // or -1 for a row that is known to be no normal
  int columns_ = 0, left_ = 0;
  List<std::int64_t> entries_, basic_;
  std::optional<Tableau> tableau_;
};

LATTICE_END_TARGET
