// A set of supports, in which one can look for those that hardly leave a given one.
//
// Each node splits its supports by one bit, and knows the bits that they all share. See Terzer and
// Stelling, "Large-scale computation of elementary flux modes with bit pattern trees".
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <utility>
#include <vector>

#include "common/array.hpp"
#include "common/monitor.hpp"

namespace lattice {

class SupportTree {
 public:
  using Word = std::uint64_t;
  using Ray = std::uint32_t;

  // The supports with no bit of `forbidden`, and at most `spare` bits that are not in `inside`.
  struct Query {
    const Word* inside;
    const Word* forbidden;
    int spare;
  };

  // The baseline of x86-64 has no instruction for this, and the library's function is slower.
  static int count(Word bits) {
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
  }

  SupportTree(const Array& supports, std::vector<Ray> rays, Monitor& monitor)
      : words_(supports.columns) {
    if (!rays.empty()) build(supports, rays.data(), rays.data() + rays.size(), monitor);
  }

  // Calls `visit` on the rays that a query asks for, until it returns true.
  template <class Visit>
  bool any(const Query& query, Visit visit) const {
    for (std::size_t at = 0; at < nodes_.size();) {
      const Node& node = nodes_[at];
      if (!matches(&shared_[at * words_], query)) {
        at = node.end;
        continue;
      }
      if (node.end == ++at && visit(node.ray)) return true;
    }
    return false;
  }

 private:
  // So many rays, at most, choose the bit that splits a node.
  static constexpr std::ptrdiff_t kSample = 64;

  // Nodes lie in the order of a depth-first walk, and `end` follows the last descendant.
  struct Node {
    std::size_t end;
    Ray ray;
  };

  bool matches(const Word* support, const Query& query) const {
    int outside = 0;
    for (int word = 0; word < words_; ++word) {
      if (support[word] & query.forbidden[word]) return false;
      outside += count(support[word] & ~query.inside[word]);
    }
    return outside <= query.spare;
  }

  void build(const Array& supports, Ray* first, Ray* last, Monitor& monitor) {
    const std::size_t at = nodes_.size();
    if (at % 1024 == 0) monitor.poll();
    nodes_.push_back({0, *first});
    const Word* own = supports.row<Word>(*first);
    shared_.insert(shared_.end(), own, own + words_);
    if (last - first > 1) {
      const int bit = most_even_bit(supports, first, last);
      Ray* middle = std::partition(
          first, last, [&](Ray ray) { return supports.row<Word>(ray)[bit / 64] >> bit % 64 & 1; });
      for (const auto& [from, to] : {std::pair(first, middle), std::pair(middle, last)}) {
        const std::size_t child = nodes_.size();
        build(supports, from, to, monitor);
        for (int word = 0; word < words_; ++word)
          shared_[at * words_ + word] &= shared_[child * words_ + word];
      }
    }
    nodes_[at].end = nodes_.size();
  }

  // Supports are distinct, so some bit splits the sample.
  int most_even_bit(const Array& supports, const Ray* first, const Ray* last) {
    const std::ptrdiff_t size = std::min(last - first, kSample), step = (last - first) / size;
    int best = 0, balance = 0;
    for (int word = 0; word < words_; ++word) {
      Word sample[kSample], some = 0, all = ~Word{0};
      for (std::ptrdiff_t i = 0; i < size; ++i) {
        sample[i] = supports.row<Word>(first[i * step])[word];
        some |= sample[i], all &= sample[i];
      }
      for (Word left = some & ~all; left; left &= left - 1) {
        const int bit = __builtin_ctzll(left);
        int with = 0;
        for (std::ptrdiff_t i = 0; i < size; ++i) with += sample[i] >> bit & 1;
        if (const int smaller = std::min<int>(with, size - with); smaller > balance)
          best = 64 * word + bit, balance = smaller;
      }
    }
    return best;
  }

  int words_;
  std::vector<Node> nodes_;
  std::vector<Word> shared_;
};

}  // namespace lattice
