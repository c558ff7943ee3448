// Sparse polynomials in one variable t, with integer coefficients of any size.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/monitor.hpp"

namespace lattice::series {

constexpr int kDigitBits = 31;
constexpr std::int64_t kLargestDegree = (std::int64_t{1} << 40) - 1;

// A coefficient is written in base B = 2^31, with digits of either sign. The term
// `digit` B^place t^degree has the key 2^22 degree + place. So keys add when terms are multiplied,
// and a carry goes to the next key. A numerator would need millions of variables to run out of
// places.
class Polynomial {
 public:
  static Polynomial one() {
    Polynomial result;
    result.terms_.push_back({0, 1});
    return result;
  }

  std::size_t bytes() const { return terms_.size() * sizeof(Term); }

  // Adds `sign` t^degree times a polynomial, which may be this one.
  void add(int sign, std::int64_t degree, const Polynomial& other) {
    add_multiple({degree << kPlaceBits, sign}, other);
  }

  Polynomial times(const Polynomial& other, Monitor& monitor) const {
    if (other.terms_.size() < terms_.size()) return other.times(*this, monitor);
    Polynomial result;
    for (const Term& term : terms_) {
      result.add_multiple(term, other);
      if (result.terms_.size() > kManyTerms) monitor.poll();
    }
    return result;
  }

  // Returns the degree, the place and the digit of each term, one after another.
  std::vector<std::int64_t> digits() const {
    std::vector<std::int64_t> result;
    for (const Term& term : terms_) {
      const std::int64_t degree = term.key >> kPlaceBits;
      result.insert(result.end(), {degree, term.key - (degree << kPlaceBits), term.digit});
    }
    return result;
  }

 private:
  static constexpr int kPlaceBits = 22;
  static constexpr std::int64_t kBase = std::int64_t{1} << kDigitBits;
  static constexpr std::size_t kManyTerms = 1000;

  struct Term {
    std::int64_t key, digit;
  };

  void add_multiple(Term factor, const Polynomial& other) {
    std::vector<Term> sum;
    sum.reserve(terms_.size() + other.terms_.size());
    auto a = terms_.cbegin(), b = other.terms_.cbegin();
    Term carry{0, 0};
    while (true) {
      const std::int64_t left = a == terms_.end() ? INT64_MAX : a->key;
      const std::int64_t right = b == other.terms_.end() ? INT64_MAX : b->key + factor.key;
      const std::int64_t key = carry.digit ? carry.key : std::min(left, right);
      if (key == INT64_MAX) break;
      std::int64_t value = carry.digit;
      if (left == key) value += a++->digit;
      if (right == key) value += b++->digit * factor.digit;
      carry = {key + 1, (value + kBase / 2) >> kDigitBits};
      value -= carry.digit * kBase;
      if (value) sum.push_back({key, value});
    }
    terms_.swap(sum);
  }

  // By increasing key. Digits are not zero, and lie in [-B/2, B/2).
  std::vector<Term> terms_;
};

}  // namespace lattice::series
