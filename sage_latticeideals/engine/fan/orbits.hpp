// The representative of a cone's orbit. `representative` in plain.py is the twin, and explains it.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "common/list.hpp"
#include "fan/cone.hpp"

LATTICE_BEGIN_TARGET

// For each position, the identity and those of the transversals that move no earlier one.
class Chain {
 public:
  explicit Chain(const Array& transversals)
      : identity_(transversals.columns), levels_(transversals.columns) {
    std::iota(identity_.begin(), identity_.end(), 0);
    for (auto& level : levels_) level.push_back(identity_.data());
    for (std::size_t i = 0; i < transversals.rows; ++i) {
      const std::int64_t* row = transversals.row<std::int64_t>(i);
      const auto moved = std::mismatch(identity_.begin(), identity_.end(), row).first;
      levels_.at(moved - identity_.begin()).push_back(row);
    }
  }

  const List<const std::int64_t*>& operator[](int position) const { return levels_[position]; }

 private:
  List<std::int64_t> identity_;
  std::vector<List<const std::int64_t*>> levels_;
};

template <class S>
class Representer {
 public:
  using T = typename S::T;

  Representer(Workshop<S>& shop, const Chain& chain)
      : shop_(shop),
        chain_(chain),
        size_(shop.space.columns()),
        leads_with_(size_),
        position_(size_),
        row_(shop.space.stride()),
        unsorted_(shop.space),
        first_(shop.space),
        second_(shop.space) {}

  // Finds the representative, with its rows sorted, and returns the order of its stabilizer.
  std::int64_t represent(const Cone<S>& cone, Cone<S>& result) {
    read_leads(cone);
    arrangements_.resize(size_);
    std::iota(arrangements_.begin(), arrangements_.end(), 0);
    counts_.assign(1, 1);
    for (int level = 0; level < size_; ++level) {
      const bool branches = chain_[level].size() > 1;
      if (branches || counts_.size() > 1) extend(level);
      if (branches && counts_.size() > 1) merge(cone);
    }
    image(cone, 0, result);
    std::int64_t order = 0;
    for (std::int64_t count : counts_) add(order, count);
    return order;
  }

  // The image of a row under a permutation that took the last cone to its representative.
  const T* image(const T* row, std::size_t number = 0) {
    for (int j = 0; j < size_; ++j) row_[j] = row[arrangement(number)[j]];
    return row_.data();
  }

 private:
  struct Factor {
    int variable;
    T exponent;
  };

  static void add(std::int64_t& total, std::int64_t count) {
    if ((total += count) > kLargestEntry) throw Overflow();
  }

  // The variable at each position.
  const int* arrangement(std::size_t number) const { return &arrangements_[number * size_]; }

  void locate(std::size_t number) {
    for (int j = 0; j < size_; ++j) position_[arrangement(number)[j]] = j;
  }

  void image(const Cone<S>& cone, std::size_t number, Cone<S>& result) {
    shop_.tick(cone.size());
    unsorted_.clear();
    for (std::size_t i = 0; i < cone.size(); ++i) unsorted_.add(image(cone[i], number), shop_);
    unsorted_.sort(sequence_);
    result.select(unsorted_, sequence_);
  }

  void read_leads(const Cone<S>& cone) {
    factors_.clear();
    starts_.assign(1, 0);
    for (auto& leads : leads_with_) leads.clear();
    for (std::size_t i = 0; i < cone.size(); ++i) {
      shop_.space.for_lead(cone[i], [&](int variable) {
        factors_.push_back({variable, cone[i][variable]});
        leads_with_[variable].push_back(i);
      });
      starts_.push_back(factors_.size());
    }
  }

  // Lists in `key_` the leads that a variable completes if it takes the position `level`. They come
  // in increasing order, each with its last position first, and an infinite entry ends the list.
  void make_key(int variable, int level) {
    const std::size_t length = level + 1;
    monomials_.clear();
    sequence_.clear();
    for (std::size_t lead : leads_with_[variable]) {
      const Factor *first = factors_.data() + starts_[lead], *last = first;
      const Factor* end = factors_.data() + starts_[lead + 1];
      while (last < end && (last->variable == variable || position_[last->variable] < level))
        ++last;
      if (last < end) continue;
      sequence_.push_back(monomials_.size());
      monomials_.resize(monomials_.size() + length);
      for (T* monomial = &monomials_[sequence_.back()]; first < end; ++first)
        monomial[first->variable == variable ? 0 : level - position_[first->variable]] =
            first->exponent;
    }
    const T* all = monomials_.data();
    std::sort(sequence_.begin(), sequence_.end(), [&](std::size_t a, std::size_t b) {
      return std::lexicographical_compare(all + a, all + a + length, all + b, all + b + length);
    });
    key_.clear();
    for (std::size_t start : sequence_) key_.append(all + start, all + start + length);
    key_.push_back(S::kInfinity);
  }

  // Fills one more position in all ways, and keeps those with the greatest key.
  void extend(int level) {
    best_.clear();
    for (std::size_t number = 0; number < counts_.size(); ++number) {
      shop_.tick(chain_[level].size());
      locate(number);
      for (const std::int64_t* step : chain_[level]) {
        make_key(arrangement(number)[step[level]], level);
        if (std::lexicographical_compare(key_.begin(), key_.end(), best_.begin(), best_.end()))
          continue;
        if (!(key_ == best_)) key_.swap(best_), winners_.clear();
        winners_.push_back({number, step});
      }
    }
    replace_by_winners();
  }

  void replace_by_winners() {
    next_arrangements_.clear();
    next_counts_.clear();
    for (const auto& [number, step] : winners_) {
      for (int j = 0; j < size_; ++j) next_arrangements_.push_back(arrangement(number)[step[j]]);
      next_counts_.push_back(counts_[number]);
    }
    std::swap(arrangements_, next_arrangements_);
    std::swap(counts_, next_counts_);
  }

  std::uint64_t hash_of_image(std::size_t number) {
    shop_.tick();
    locate(number);
    std::uint64_t total = 0;
    for (std::size_t lead = 0; lead + 1 < starts_.size(); ++lead) {
      std::uint64_t hash = 0;
      for (std::size_t i = starts_[lead]; i < starts_[lead + 1]; ++i)
        hash += shop_.weights[position_[factors_[i].variable]] * factors_[i].exponent;
      total += scrambled(hash);
    }
    return total;
  }

  // Arrangements with the same image have the same future, so one can stand for them all.
  void merge(const Cone<S>& cone) {
    hashes_.clear();
    for (std::size_t number = 0; number < counts_.size(); ++number)
      hashes_.push_back({hash_of_image(number), number});
    std::sort(hashes_.begin(), hashes_.end());
    winners_.clear();
    for (std::size_t start = 0, i = 0; i < hashes_.size(); ++i) {
      if (hashes_[i].first != hashes_[start].first) start = i;
      if (i == start + 1) image(cone, hashes_[start].second, first_);
      if (i > start) image(cone, hashes_[i].second, second_);
      if (i > start && first_ == second_)
        add(counts_[hashes_[start].second], counts_[hashes_[i].second]);
      else
        winners_.push_back({hashes_[i].second, chain_[0][0]});
    }
    if (winners_.size() < counts_.size()) replace_by_winners();
  }

  Workshop<S>& shop_;
  const Chain& chain_;
  const int size_;

  List<Factor> factors_;      // of one lead after another
  List<std::size_t> starts_;  // of each lead among the factors
  std::vector<List<std::size_t>> leads_with_;

  // The arrangements that are best so far, and for how many each one stands.
  List<int> arrangements_, next_arrangements_;
  List<std::int64_t> counts_, next_counts_;
  List<std::pair<std::size_t, const std::int64_t*>> winners_;
  List<std::pair<std::uint64_t, std::size_t>> hashes_;

  List<int> position_;
  List<std::size_t> sequence_;
  List<T> row_, monomials_, key_, best_;
  Cone<S> unsorted_, first_, second_;
};

LATTICE_END_TARGET
