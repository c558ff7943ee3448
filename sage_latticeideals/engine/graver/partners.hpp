// The vectors on one side of a new column, bit-sliced, so that whole families of them can be ruled
// out as partners of a vector on the other side.
//
// Unlike the blocks of an Index, all blocks here have one layout. So a condition is the number of a
// row, worked out once, and applying it to a block takes no branch.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/block.hpp"

LATTICE_BEGIN_TARGET

// The bitmap, in each block, of the members that are above some level in some column.
using Row = std::uint32_t;
constexpr Row kNobody = 0, kEverybody = 1;

// Families of members that are ruled out.
class Exclusions {
 public:
  void clear() { rows_.clear(), short_.clear(), medium_.clear(), long_.clear(); }

  void add(Row row) {
    if (row != kNobody) rows_.push_back(row);
  }

  // A family is the members in all its rows but the first, and not in the first. One with very
  // many rows has few members, and is not worth keeping.
  void add(const std::vector<Row>& family) {
    if (family.size() == 2 && family[0] == kNobody) return add(family[1]);
    if (family.size() <= 4) return add_padded(family, short_, 4);
    if (family.size() <= 8) return add_padded(family, medium_, 8);
    if (family.size() <= 16) return add_padded(family, long_, 16);
  }

  Members survivors(const Bitmap* block) const {
    Members out{};
    for (Row row : rows_) out = out | Members::of(block[row]);
    const Members left = Members::of(block[kEverybody]).without(out);
    return strike<16>(block, long_, strike<8>(block, medium_, strike<4>(block, short_, left)));
  }

  static Members without(const Bitmap* block, const Row* family, std::size_t size, Members left) {
    Members inside = Members::of(block[family[1]]).without(Members::of(block[family[0]]));
#pragma GCC unroll 16
    for (std::size_t i = 2; i < size; ++i) inside = inside & Members::of(block[family[i]]);
    return left.without(inside);
  }

 private:
  static void add_padded(const std::vector<Row>& family, std::vector<Row>& list, std::size_t size) {
    list.insert(list.end(), family.begin(), family.end());
    list.insert(list.end(), size - family.size(), kEverybody);
  }

  template <std::size_t kSize>
  static Members strike(const Bitmap* block, const std::vector<Row>& list, Members left) {
    for (std::size_t at = 0; at < list.size() && left.nonzero_words(); at += kSize)
      left = without(block, &list[at], kSize, left);
    return left;
  }

  std::vector<Row> rows_, short_, medium_, long_;
};

class Partners {
 public:
  explicit Partners(int columns) : first_(columns + 1, kEverybody + 1) {}

  std::size_t size() const { return ids_.size(); }

  // Valid until the next member comes.
  Row above(int column, int level) const {
    return level < height(column) ? first_[column] + level : kNobody;
  }

  void add(Id id, const Level* signature) {
    const int slot = size() % kBlockSize;
    if (slot == 0) blocks_.emplace_back(first_.back());
    ids_.push_back(id);
    blocks_.back()[kEverybody].set(slot);
    for (int column = 0; column + 1 < static_cast<int>(first_.size()); ++column) {
      if (signature[column] > height(column)) raise(column, signature[column]);
      Bitmap* rows = blocks_.back().data() + first_[column];
      for (int level = signature[column]; level--;) rows[level].set(slot);
    }
  }

  // Calls `visit` on the members of the block that starts at `first`, as far as they come before
  // `end` and are not ruled out. It returns a family to rule out from then on, which may be empty.
  template <class Visit>
  void sweep(std::size_t first, std::size_t end, Exclusions& exclusions, Visit visit) const {
    const Bitmap* block = blocks_[first / kBlockSize].data();
    Members left = exclusions.survivors(block);
    while (const Mask words = left.nonzero_words()) {
      Bitmap bits = left.bitmap();
      const int slot = 64 * lowest(words) + lowest(bits.words[lowest(words)]);
      if (first + slot >= end) return;
      bits.reset(slot);
      const std::vector<Row>& family = visit(ids_[first + slot]);
      left = Members::of(bits);
      if (family.empty()) continue;
      exclusions.add(family);
      left = Exclusions::without(block, family.data(), family.size(), left);
    }
  }

 private:
  int height(int column) const { return first_[column + 1] - first_[column]; }

  void raise(int column, int level) {
    const int more = std::min<int>(level + level / 4, kTopLevel) - height(column);
    for (Aligned<Bitmap>& block : blocks_) {
      block.reserve(block.size() + more);
      block.insert(block.begin() + first_[column + 1], more, Bitmap{});
    }
    for (std::size_t later = column + 1; later < first_.size(); ++later) first_[later] += more;
  }

  std::vector<Row> first_;  // for each column, and then the number of rows
  std::vector<Aligned<Bitmap>> blocks_;
  std::vector<Id> ids_;
};

LATTICE_END_TARGET
