// Monomials whose exponents are packed into words, so that one subtraction compares many of them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/array.hpp"

namespace lattice::series {

using Word = std::uint64_t;

// Packed monomials, one after another.
using Monomials = std::vector<Word>;

// Each variable has a field that holds its largest exponent. Above that lies a guard bit, which is
// 0 in a monomial. If it is set before a subtraction, it tells whether the field had to borrow.
class Packing {
 public:
  explicit Packing(const Array& generators) : fields_(generators.columns) {
    std::vector<Word> used(generators.columns);
    for (std::size_t i = 0; i < generators.rows; ++i)
      for (int v = 0; v < generators.columns; ++v) used[v] |= generators.row<std::int64_t>(i)[v];
    int shift = 64;
    for (int v = 0; v < generators.columns; ++v) {
      if (!used[v]) continue;
      const int bits = 64 - __builtin_clzll(used[v]);
      if (shift + bits >= 64) {
        shift = 0;
        guards_.push_back(0);
        ones_.push_back(0);
        variables_.resize(64 * words());
      }
      fields_[v] = {words() - 1, shift, (Word{1} << bits) - 1};
      ones_.back() |= Word{1} << shift;
      guards_.back() |= Word{1} << (shift + bits);
      variables_[64 * (words() - 1) + shift + bits] = v;
      shift += bits + 1;
    }
  }

  std::size_t words() const { return guards_.size(); }

  Word exponent(const Word* monomial, int variable) const {
    const Field& field = fields_[variable];
    return monomial[field.word] >> field.shift & field.mask;
  }

  void multiply(Word* monomial, int variable, Word power) const {
    monomial[fields_[variable].word] += power << fields_[variable].shift;
  }

  void divide(Word* monomial, int variable, Word power) const {
    monomial[fields_[variable].word] -= power << fields_[variable].shift;
  }

  bool divides(const Word* divisor, const Word* monomial) const {
    for (std::size_t w = 0; w < words(); ++w)
      if (~((monomial[w] | guards_[w]) - divisor[w]) & guards_[w]) return false;
    return true;
  }

  bool is_variable(const Word* monomial) const {
    int count = 0;
    for (std::size_t w = 0; w < words(); ++w) {
      if (monomial[w] & ~ones_[w] || monomial[w] & (monomial[w] - 1)) return false;
      count += monomial[w] != 0;
    }
    return count == 1;
  }

  // The guard bits, in one word, of the variables that occur.
  Word support(const Word* monomial, std::size_t w) const {
    return ((monomial[w] | guards_[w]) - ones_[w]) & guards_[w];
  }

  template <class Visit>
  void for_each_variable(const Word* monomial, Visit visit) const {
    for (std::size_t w = 0; w < words(); ++w)
      for (Word bits = support(monomial, w); bits; bits &= bits - 1)
        visit(variables_[64 * w + __builtin_ctzll(bits)]);
  }

  // Appends a copy of a monomial, and returns its address.
  Word* append(const Word* monomial, Monomials& list) const {
    for (std::size_t w = 0; w < words(); ++w) list.push_back(monomial[w]);
    return &list[list.size() - words()];
  }

  // Appends the monomial 1, and returns its address.
  Word* append_one(Monomials& list) const {
    list.resize(list.size() + words());
    return &list[list.size() - words()];
  }

  bool precedes(const Word* a, const Word* b) const {
    return std::lexicographical_compare(a, a + words(), b, b + words());
  }

  Monomials merged(const Monomials& a, const Monomials& b) const {
    Monomials result(a.size() + b.size());
    std::size_t i = 0, j = 0;
    while (i + j < result.size()) {
      const bool is_first = j == b.size() || (i < a.size() && precedes(&a[i], &b[j]));
      for (std::size_t w = 0; w < words(); ++w) result[i + j + w] = is_first ? a[i + w] : b[j + w];
      (is_first ? i : j) += words();
    }
    return result;
  }

  Monomials sorted(const Monomials& list) const {
    std::vector<const Word*> order;
    order.reserve(list.size() / words());
    for (std::size_t i = 0; i < list.size(); i += words()) order.push_back(&list[i]);
    std::sort(order.begin(), order.end(),
              [&](const Word* a, const Word* b) { return precedes(a, b); });
    Monomials result;
    result.reserve(list.size());
    for (const Word* monomial : order) append(monomial, result);
    return result;
  }

 private:
  struct Field {
    std::size_t word = 0;
    int shift = 0;
    Word mask = 0;
  };

  std::vector<Field> fields_;
  std::vector<Word> guards_, ones_;
  // For each guard bit, its variable.
  std::vector<int> variables_;
};

}  // namespace lattice::series
