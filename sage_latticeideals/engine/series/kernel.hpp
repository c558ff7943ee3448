// The numerator of the Hilbert series of a monomial ideal. The twin, plain.py, explains the method.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "common/array.hpp"
#include "common/monitor.hpp"
#include "series/monomials.hpp"
#include "series/polynomial.hpp"

namespace lattice::series {

// An ideal is the sorted list of its minimal generators, so equal ideals are equal lists.
class Numerators {
 public:
  Numerators(const Packing& packing, const std::int64_t* weights, int variables, Monitor& monitor)
      : packing_(packing),
        words_(packing.words()),
        weights_(weights),
        scores_(variables),
        counts_(variables),
        support_(variables),
        monitor_(monitor) {}

  Polynomial of_ideal(Monomials ideal) {
    const std::vector<std::int64_t> degrees = take_lone_generators(ideal);
    Polynomial result = ideal.empty() ? Polynomial::one() : of_part(take_part(ideal));
    while (!ideal.empty()) result = result.times(of_part(take_part(ideal)), monitor_);
    for (std::int64_t degree : degrees) {
      result.add(-1, degree, result);
      spend(result.bytes());
    }
    return result;
  }

 private:
  // The bytes for the parts that are remembered, and again for those that wait for their result.
  static constexpr std::size_t kMemory = std::size_t{1} << 27;
  static constexpr std::size_t kBytesOfAnEntry = 128;
  static constexpr std::size_t kWorkBetweenPolls = 1 << 16;
  // In the choice of a pivot, generators with more variables than this all count the same.
  static constexpr int kLongest = 30;

  struct Hash {
    std::size_t operator()(const Monomials& list) const {
      const char* bytes = reinterpret_cast<const char*>(list.data());
      return std::hash<std::string_view>()({bytes, list.size() * sizeof(Word)});
    }
  };

  struct Pivot {
    int variable;
    Word power;
  };

  Polynomial of_part(Monomials part) {
    if (auto found = known_.find(part); found != known_.end()) return found->second;
    ++monitor_.status.size;
    const std::size_t bytes = part.capacity() * sizeof(Word);
    spend(bytes);
    const Pivot pivot = choose_pivot(part);
    const bool is_kept = waiting_bytes_ + bytes <= kMemory;
    if (is_kept) waiting_bytes_ += bytes;
    const Polynomial multiples = of_ideal(colon(part, pivot));
    Monomials sum = with_pivot(part, pivot);
    if (!is_kept) part = Monomials();
    Polynomial result = of_ideal(std::move(sum));
    result.add(1, pivot.power * weights_[pivot.variable], multiples);
    if (is_kept) {
      waiting_bytes_ -= bytes;
      remember(std::move(part), result);
    }
    return result;
  }

  void remember(Monomials part, const Polynomial& numerator) {
    if (known_bytes_ > kMemory) {
      known_.clear();
      known_bytes_ = 0;
    }
    known_bytes_ += part.capacity() * sizeof(Word) + numerator.bytes() + kBytesOfAnEntry;
    known_.emplace(std::move(part), numerator);
  }

  // Removes the generators that share no variable with another, and returns their degrees.
  std::vector<std::int64_t> take_lone_generators(Monomials& ideal) {
    seen_.assign(words_, 0);
    shared_.assign(words_, 0);
    for (std::size_t i = 0; i < ideal.size(); i += words_)
      for (std::size_t w = 0; w < words_; ++w) {
        const Word support = packing_.support(&ideal[i], w);
        shared_[w] |= seen_[w] & support;
        seen_[w] |= support;
      }
    std::vector<std::int64_t> degrees;
    keep_if(ideal, [&](const Word* generator) {
      if (meets(generator, shared_)) return true;
      degrees.push_back(0);
      packing_.for_each_variable(generator, [&](int v) {
        degrees.back() += packing_.exponent(generator, v) * weights_[v];
      });
      return false;
    });
    return degrees;
  }

  // Removes and returns the generators that chains of common variables join to the first.
  Monomials take_part(Monomials& ideal) {
    for (std::size_t w = 0; w < words_; ++w) seen_[w] = packing_.support(ideal.data(), w);
    for (std::size_t joined = 0, before = 1; joined != before;) {
      before = std::exchange(joined, 0);
      for (std::size_t i = 0; i < ideal.size(); i += words_) {
        if (!meets(&ideal[i], seen_)) continue;
        joined += words_;
        for (std::size_t w = 0; w < words_; ++w) seen_[w] |= packing_.support(&ideal[i], w);
      }
      if (joined == ideal.size()) return std::exchange(ideal, {});
      spend(ideal.size());
    }
    Monomials part;
    keep_if(ideal, [&](const Word* generator) {
      if (!meets(generator, seen_)) return true;
      packing_.append(generator, part);
      return false;
    });
    return part;
  }

  Pivot choose_pivot(const Monomials& part) {
    std::fill(scores_.begin(), scores_.end(), 0);
    std::fill(counts_.begin(), counts_.end(), 0);
    for (std::size_t i = 0; i < part.size(); i += words_) {
      int size = 0;
      packing_.for_each_variable(&part[i], [&](int v) { support_[size++] = v; });
      for (int k = 0; k < size; ++k) {
        scores_[support_[k]] += Word{1} << std::max(kLongest - size, 0);
        ++counts_[support_[k]];
      }
    }
    for (std::size_t v = 0; v < scores_.size(); ++v)
      if (counts_[v] < 2) scores_[v] = 0;
    const int variable = std::max_element(scores_.begin(), scores_.end()) - scores_.begin();
    powers_.clear();
    for (std::size_t i = 0; i < part.size(); i += words_)
      if (Word power = packing_.exponent(&part[i], variable)) powers_.push_back(power);
    const auto median = powers_.begin() + (powers_.size() - 1) / 2;
    std::nth_element(powers_.begin(), median, powers_.end());
    return {variable, *median};
  }

  Monomials with_pivot(const Monomials& part, Pivot pivot) const {
    Monomials sum = part, power;
    keep_if(sum, [&](const Word* m) { return packing_.exponent(m, pivot.variable) < pivot.power; });
    packing_.multiply(packing_.append_one(power), pivot.variable, pivot.power);
    std::size_t place = 0;
    while (place < sum.size() && packing_.precedes(&sum[place], power.data())) place += words_;
    sum.insert(sum.begin() + place, power.begin(), power.end());
    return sum;
  }

  // Only a generator that loses the variable can come to divide another, and that one had a lower
  // power of the variable. Divisors that are single variables are all tested at once.
  Monomials colon(const Monomials& part, Pivot pivot) {
    Monomials quotients, divisors;
    std::vector<std::pair<Word, const Word*>> losing;
    for (std::size_t i = 0; i < part.size(); i += words_) {
      const Word power = packing_.exponent(&part[i], pivot.variable);
      if (power > pivot.power)
        packing_.divide(packing_.append(&part[i], quotients), pivot.variable, pivot.power);
      else if (power)
        losing.emplace_back(power, &part[i]);
    }
    if (pivot.power > 1) std::sort(losing.begin(), losing.end(), std::greater<>());
    std::vector<Word> variables(words_);
    std::size_t higher = 0;
    const auto is_minimal = [&](const Word* generator) {
      if (meets(generator, variables)) return false;
      spend(higher);
      for (std::size_t i = 0; i < higher; i += words_)
        if (packing_.divides(&divisors[i], generator)) return false;
      return true;
    };
    Word level = pivot.power;
    for (const auto& [power, generator] : losing) {
      if (power < std::exchange(level, power)) higher = divisors.size();
      if (!is_minimal(generator)) continue;
      Word* quotient = packing_.append(generator, quotients);
      packing_.divide(quotient, pivot.variable, power);
      if (!packing_.is_variable(quotient))
        packing_.append(quotient, divisors);
      else
        for (std::size_t w = 0; w < words_; ++w) variables[w] |= packing_.support(quotient, w);
    }
    higher = divisors.size();
    Monomials others;
    for (std::size_t i = 0; i < part.size(); i += words_)
      if (!packing_.exponent(&part[i], pivot.variable) && is_minimal(&part[i]))
        packing_.append(&part[i], others);
    return packing_.merged(packing_.sorted(quotients), others);
  }

  bool meets(const Word* monomial, const std::vector<Word>& variables) const {
    for (std::size_t w = 0; w < words_; ++w)
      if (packing_.support(monomial, w) & variables[w]) return true;
    return false;
  }

  template <class Test>
  void keep_if(Monomials& list, Test test) const {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < list.size(); i += words_)
      if (test(&list[i]))
        for (std::size_t w = 0; w < words_; ++w) list[kept++] = list[i + w];
    list.resize(kept);
  }

  void spend(std::size_t work) {
    if ((work_ += work) < kWorkBetweenPolls) return;
    work_ = 0;
    monitor_.poll();
  }

  const Packing& packing_;
  const std::size_t words_;
  const std::int64_t* weights_;
  std::unordered_map<Monomials, Polynomial, Hash> known_;
  std::size_t known_bytes_ = 0, waiting_bytes_ = 0, work_ = 0;
  // Scratch space, which holds nothing from one step to the next.
  std::vector<Word> seen_, shared_, powers_, scores_, counts_;
  std::vector<int> support_;
  Monitor& monitor_;
};

// The generators are minimal and have 64-bit entries. There is at least one, and none is 1. The
// degree of their least common multiple is at most kLargestDegree.
inline std::vector<std::int64_t> numerator_digits(const Array& generators,
                                                  const std::int64_t* weights, Monitor& monitor) {
  const Packing packing(generators);
  Monomials ideal;
  for (std::size_t i = 0; i < generators.rows; ++i) {
    Word* monomial = packing.append_one(ideal);
    for (int v = 0; v < generators.columns; ++v)
      packing.multiply(monomial, v, generators.row<std::int64_t>(i)[v]);
  }
  Numerators numerators(packing, weights, generators.columns, monitor);
  return numerators.of_ideal(packing.sorted(ideal)).digits();
}

}  // namespace lattice::series
