// The adjacent rays on opposite sides of a hyperplane: see `Cut` in problem.py.
//
// A support has two neighbouring bits for each column, for a positive and a negative entry. Call
// the bits of v that u lacks its excess. Among the rays that are nowhere opposite to u, those
// adjacent to u are the ones whose excess contains no other.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "adjacency/tree.hpp"
#include "common/array.hpp"
#include "common/monitor.hpp"
#include "common/team.hpp"

namespace lattice {

class Adjacency {
 public:
  using Word = SupportTree::Word;
  using Ray = SupportTree::Ray;

  Adjacency(const Array& supports, const std::int8_t* sides, int largest_support, Monitor& monitor)
      : supports_(supports), sides_(sides), largest_(largest_support), words_(supports.columns) {
    std::vector<Ray> rays[3];
    for (Ray ray = 0; ray < supports.rows; ++ray) {
      rays[sides[ray] + 1].push_back(ray);
      sizes_.push_back(0);
      for (int word = 0; word < words_; ++word) sizes_[ray] += SupportTree::count(of(ray)[word]);
    }
    for (std::vector<Ray>& side : rays) trees_.emplace_back(supports, std::move(side), monitor);
  }

  // Returns the rays on the other side that are adjacent to u, and smaller.
  template <class Check>
  std::vector<Ray> partners(Ray u, Check check) const {
    constexpr Word kPositive = 0x5555555555555555;
    const int spare = largest_ - sizes_[u];
    const SupportTree& other_side = trees_[1 - sides_[u]];
    std::vector<Ray> found;
    std::vector<Word> opposite(words_);
    for (int word = 0; word < words_; ++word)
      opposite[word] = (of(u)[word] & kPositive) << 1 | (of(u)[word] >> 1 & kPositive);

    // An excess of one bit is surely minimal, and no other excess with that bit is.
    std::vector<Word> forbidden = opposite;
    for (const SupportTree& tree : trees_)
      if (&tree == &other_side || spare > 1)
        tree.any({of(u), opposite.data(), 1}, [&](Ray v) {
          if (&tree == &other_side && is_smaller(v, u)) found.push_back(v);
          for (int word = 0; word < words_; ++word) forbidden[word] |= of(v)[word] & ~of(u)[word];
          return false;
        });

    if (spare > 1) {
      std::vector<Word> outside(words_);
      std::vector<Ray> witnesses;
      other_side.any({of(u), forbidden.data(), spare}, [&](Ray v) {
        if (!is_smaller(v, u)) return false;
        check();
        for (int word = 0; word < words_; ++word) outside[word] = ~(of(u)[word] | of(v)[word]);
        if (!has_third(u, v, outside.data(), witnesses)) found.push_back(v);
        return false;
      });
    }
    std::sort(found.begin(), found.end());
    return found;
  }

 private:
  // So many of the last third rays are tried before the trees are searched.
  static constexpr std::size_t kWitnesses = 64;

  const Word* of(Ray ray) const { return supports_.row<Word>(ray); }

  bool is_smaller(Ray v, Ray u) const {
    return sizes_[v] < sizes_[u] || (sizes_[v] == sizes_[u] && v < u);
  }

  // Tells whether a ray other than u and v has no bit of `outside`.
  bool has_third(Ray u, Ray v, const Word* outside, std::vector<Ray>& witnesses) const {
    const auto is_third = [&](Ray w) {
      for (int word = 0; word < words_; ++word)
        if (of(w)[word] & outside[word]) return false;
      return w != u && w != v;
    };
    const std::size_t tried = std::min(witnesses.size(), kWitnesses);
    if (std::any_of(witnesses.rbegin(), witnesses.rbegin() + tried, is_third)) return true;
    return std::any_of(trees_.begin(), trees_.end(), [&](const SupportTree& tree) {
      return tree.any({of(u), outside, largest_}, [&](Ray w) {
        if (!is_third(w)) return false;
        witnesses.push_back(w);
        return true;
      });
    });
  }

  const Array supports_;
  const std::int8_t* sides_;
  const int largest_, words_;
  std::vector<int> sizes_;
  std::vector<SupportTree> trees_;  // of the negative side, the hyperplane and the positive side
};

// Returns the positions of the larger and the smaller ray of each pair.
inline std::vector<std::uint32_t> adjacent_pairs(const Array& supports, const std::int8_t* sides,
                                                 int largest_support, bool symmetric, int threads,
                                                 Monitor& monitor) {
  constexpr std::size_t kBatch = 1 << 13;
  if (supports.rows > UINT32_MAX) throw std::bad_alloc();
  const Adjacency adjacency(supports, sides, largest_support, monitor);
  std::vector<std::vector<std::uint32_t>> found(std::min(kBatch, supports.rows));
  std::vector<std::uint32_t> pairs;
  Team team(threads, monitor);
  for (std::size_t first = 0; first < supports.rows; first += kBatch) {
    const std::size_t count = std::min(kBatch, supports.rows - first);
    monitor.status = {0, pairs.size() / 2, supports.rows - first};
    team.for_each(count, 64, [&](int member, std::size_t item) {
      found[item].clear();
      if (symmetric ? sides[first + item] <= 0 : sides[first + item] == 0) return;
      std::size_t visits = 0;
      found[item] = adjacency.partners(first + item, [&] {
        if (++visits % 256 == 0) team.check(member);
      });
    });
    for (std::size_t item = 0; item < count; ++item)
      for (std::uint32_t v : found[item])
        pairs.insert(pairs.end(), {static_cast<std::uint32_t>(first + item), v});
  }
  return pairs;
}

}  // namespace lattice
