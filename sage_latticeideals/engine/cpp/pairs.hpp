// The critical pairs of a new element that survive the three criteria of Hemmecke and Malkin,
// "Computing generating sets of lattice ideals", Section 5.
//
// Criterion 3 leaves one pair (u, v) for each minimal generator of the colon ideal
// (earlier leads) : lead(u). Even that one is needless if any v that yields the generator meets
// criterion 1 or 2. No step here loops over the basis: a first query finds the generators that are
// powers of one variable, and a second one the few elements that those do not divide.
#pragma once

#include <vector>

#include "basis.hpp"

LATTICE_BEGIN_TARGET

template <class S>
class PairFinder {
 public:
  using T = typename S::T;

  PairFinder(const S& space, const Basis<S>& basis)
      : space_(space),
        basis_(basis),
        lead_(space.reach()),
        lcm_(space.reach()),
        ceiling_(space.reach()),
        ceiling_levels_(space.span()),
        partners_(space.reach(), kNone) {}

  // Calls emit(v, lcm) for each earlier element v whose pair with u is needed.
  template <class Emit>
  void find(Id u, Emit emit) {
    space_.lead(basis_[u], lead_.data());
    find_powers(u);
    for (int column : powers_) {
      if (partners_[column] == kNone) continue;
      space_.lcm(basis_[partners_[column]], lead_.data(), lcm_.data());
      emit(partners_[column], lcm_.data());
      lower_ceiling(column, ceiling_[column] - 1, kNone);
    }
    collect_rest(u);
    for (std::size_t candidate : candidates_) {
      space_.lcm(basis_[rest_[candidate]], lead_.data(), lcm_.data());
      if (!is_dominated(candidate)) emit(rest_[candidate], lcm_.data());
    }
  }

 private:
  bool is_needless(Id u, Id v) const {
    return !space_.leads_meet(basis_[u], basis_[v]) |
           space_.tails_meet(basis_[u], basis_[v], &S::Roles::bounded);
  }

  void lower_ceiling(int column, T exponent, Id partner) {
    ceiling_[column] = exponent;
    ceiling_levels_[column] = level_of(exponent);
    partners_[column] = partner;
  }

  // Leaves in `ceiling_` the largest exponents that still matter. Where a column has a partner,
  // that element reaches the ceiling there and exceeds lead(u) nowhere else.
  void find_powers(Id u) {
    std::fill(ceiling_.begin(), ceiling_.end(), S::kInfinity);
    std::fill(ceiling_levels_.begin(), ceiling_levels_.end(), kTopLevel);
    powers_.clear();
    const Index& index = basis_.index();
    index.any_near(index.signature(u), ceiling_levels_.data(), [&](Id v) {
      const int column = v < u ? space_.sole_excess(basis_[v], lead_.data()) : -1;
      if (column < 0 || basis_[v][column] > ceiling_[column]) return false;
      if (ceiling_[column] == S::kInfinity) powers_.push_back(column);
      const T exponent = basis_[v][column];
      if (is_needless(u, v))
        lower_ceiling(column, exponent - 1, kNone);
      else if (exponent < ceiling_[column] || partners_[column] == kNone)
        lower_ceiling(column, exponent, v);
      return false;
    });
  }

  void collect_rest(Id u) {
    rest_.clear();
    excesses_.clear();
    needless_.clear();
    candidates_.clear();
    basis_.index().any_below(ceiling_levels_.data(), [&](Id v) {
      if (v < u) rest_.push_back(v);
      return false;
    });
    std::size_t kept = 0;
    for (Id v : rest_) {
      if (sizeof(T) > 1 && !space_.divides(basis_[v], ceiling_.data())) continue;
      needless_.push_back(is_needless(u, v));
      if (!needless_.back()) candidates_.push_back(kept);
      excesses_.push_back(space_.excess(basis_[v], lead_.data()));
      rest_[kept++] = v;
    }
    rest_.resize(kept);
    excesses_.resize(padded<Mask>(static_cast<int>(kept)), ~Mask{0});
  }

  // Whether another element yields a proper divisor of the candidate's generator, or the same
  // generator with a better claim. `lcm_` belongs to the candidate.
  bool is_dominated(std::size_t candidate) const {
    const auto outside = Vector<Mask>{} + ~excesses_[candidate];
    for (std::size_t at = 0; at < rest_.size(); at += kLanes<Mask>) {
      for (Mask fits = zero(load(&excesses_[at]) & outside); fits; fits &= fits - 1) {
        const std::size_t other = at + lowest(fits);
        if (other == candidate || other >= rest_.size()) continue;
        const T* row = basis_[rest_[other]];
        if (!space_.divides(row, lcm_.data())) continue;
        if (needless_[other] || other < candidate) return true;
        if (!space_.divides_lcm(basis_[rest_[candidate]], row, lead_.data())) return true;
      }
    }
    return false;
  }

  const S& space_;
  const Basis<S>& basis_;
  Aligned<T> lead_, lcm_, ceiling_;
  Aligned<Level> ceiling_levels_;
  std::vector<Id> partners_;
  std::vector<int> powers_;

  std::vector<Id> rest_;
  std::vector<Mask> excesses_;
  std::vector<char> needless_;
  std::vector<std::size_t> candidates_;
};

LATTICE_END_TARGET
