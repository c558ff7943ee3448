// The critical pairs of a new element that survive the three criteria of Hemmecke and Malkin,
// "Computing generating sets of lattice ideals", Section 5.
//
// Criterion 3 leaves one pair (u, v) for each minimal generator of the colon ideal
// (earlier leads) : lead(u). Even that one is needless if any v that yields the generator meets
// criterion 1 or 2. No step here loops over the basis: a first query finds the generators that are
// powers of one variable, and a second one the few elements that those do not divide. Elements
// whose leads are coprime to lead(u) play no part: they meet criterion 1, and could only dominate
// an element whose lead they divide.
#pragma once

#include <vector>

#include "completion/basis.hpp"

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
    std::fill(ceiling_.begin(), ceiling_.end(), S::kInfinity);
    std::fill(ceiling_levels_.begin(), ceiling_levels_.end(), kTopLevel);
    powers_.clear();

    // Two leads in s of n variables meet with a chance of about s^2 / n. If that is very small,
    // listing those that meet is cheaper than any query.
    const Index& index = basis_.index();
    const Level* levels = index.signature(u);
    const int support = count(space_.support(basis_[u]));
    // The choice affects the sequence of the pairs, so the size of a register must not enter.
    const int variables = (space_.span() + 63) / 64 * 64;
    const bool sparse = 16 * support * support <= variables;
    std::size_t found = 0;
    if (sparse) {
      found = index.list_touching(levels, rest_);
      for (std::size_t i = 0; i < found; ++i) consider_power(u, rest_[i]);
    } else {
      index.any_near(levels, ceiling_levels_.data(), [&](Id v) {
        consider_power(u, v);
        return false;
      });
    }
    for (int column : powers_) {
      if (partners_[column] == kNone) continue;
      space_.lcm(basis_[partners_[column]], lead_.data(), lcm_.data());
      emit(partners_[column], lcm_.data());
      lower_ceiling(column, ceiling_[column] - 1, kNone);
    }

    const Level* touched = support * support < variables ? levels : nullptr;
    if (!sparse) found = index.list_below(ceiling_levels_.data(), touched, rest_);
    sift_rest(u, found);
    for (std::size_t i = 0; i < candidate_count_; ++i) {
      const std::size_t candidate = candidates_[i];
      space_.lcm(basis_[rest_[candidate]], lead_.data(), lcm_.data());
      if (!is_dominated(u, candidate)) emit(rest_[candidate], lcm_.data());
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

  // Keeps in `ceiling_` the largest exponents that still matter. Where a column has a partner, that
  // element reaches the ceiling there and exceeds lead(u) nowhere else.
  void consider_power(Id u, Id v) {
    const int column = v < u ? space_.sole_excess(basis_[v], lead_.data()) : -1;
    if (column < 0 || basis_[v][column] > ceiling_[column]) return;
    if (ceiling_[column] == S::kInfinity) powers_.push_back(column);
    const T exponent = basis_[v][column];
    if (is_needless(u, v))
      lower_ceiling(column, exponent - 1, kNone);
    else if (exponent < ceiling_[column] || partners_[column] == kNone)
      lower_ceiling(column, exponent, v);
  }

  // Keeps the earlier elements that no power divides, and marks the candidates: those that criteria
  // 1 and 2 leave. The loop is free of branches, so that its cache misses overlap.
  void sift_rest(Id u, std::size_t found) {
    if (excesses_.size() < found + kLanes<Mask>) {
      excesses_.resize(2 * found + kLanes<Mask>);
      candidates_.resize(excesses_.size());
    }
    Id *rest = rest_.data(), *candidates = candidates_.data();
    Mask* excesses = excesses_.data();
    constexpr std::size_t kAhead = 24;
    for (std::size_t i = 0; i < std::min(found, kAhead); ++i) __builtin_prefetch(basis_[rest[i]]);
    Id kept = 0, chosen = 0;
    for (std::size_t i = 0; i < found; ++i) {
      const Id v = rest[i];
      __builtin_prefetch(basis_[rest[std::min(i + kAhead, found - 1)]]);
      const bool inside = (v < u) & space_.divides(basis_[v], ceiling_.data());
      rest[kept] = v;
      excesses[kept] = space_.excess(basis_[v], lead_.data());
      candidates[chosen] = kept;
      chosen += inside & !is_needless(u, v);
      kept += inside;
    }
    rest_size_ = kept;
    candidate_count_ = chosen;
  }

  // Whether another element yields a proper divisor of the candidate's generator, or the same
  // generator with a better claim. `lcm_` belongs to the candidate.
  bool is_dominated(Id u, std::size_t candidate) const {
    const auto outside = Vector<Mask>{} + ~excesses_[candidate];
    for (std::size_t at = 0; at < rest_size_; at += kLanes<Mask>) {
      for (Mask fits = zero(load(&excesses_[at]) & outside); fits; fits &= fits - 1) {
        const std::size_t other = at + lowest(fits);
        if (other == candidate || other >= rest_size_) continue;
        const T* row = basis_[rest_[other]];
        if (!space_.divides(row, lcm_.data())) continue;
        if (other < candidate || is_needless(u, rest_[other])) return true;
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
  std::vector<Id> candidates_;  // positions in rest_
  std::size_t rest_size_ = 0, candidate_count_ = 0;
};

LATTICE_END_TARGET
