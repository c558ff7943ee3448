// Finds the signatures that are below, near or beyond a given one.
//
// The signatures lie in blocks. A full block hands those members that reach some level in some
// column to a new block, so each block has a floor that all its members reach. The floors are
// bit-sliced in turn, and a query opens only the blocks whose floor admits an answer.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "common/block.hpp"

LATTICE_BEGIN_TARGET

// Exact below 64, then four levels for each doubling up to 2^14, then one.
template <class T>
inline Level level_of(T exponent) {
  if (sizeof(T) == 1 || exponent < 64) return static_cast<Level>(exponent);
  const int octave = 63 - __builtin_clzll(exponent);
  if (octave < 14)
    return static_cast<Level>(64 + 4 * (octave - 6) + (exponent >> (octave - 2) & 3));
  return static_cast<Level>(std::min<int>(96 + octave - 14, kTopLevel));
}

class Index {
 public:
  explicit Index(int span) : span_(span) { add_block(Aligned<Level>(span, 0).data()); }

  // Ids count up from 0.
  void add(const Level* signature) {
    const Id id = static_cast<Id>(signatures_.size() / span_);
    signatures_.insert(signatures_.end(), signature, signature + span_);
    std::size_t home = descend(0, signature);
    while (blocks_[home].full()) {
      split(home);
      home = descend(home, signature);
    }
    blocks_[home].add(id, signature);
  }

  void remove(Id id) {
    Block& block = blocks_[holder(id)];
    block.live().any([&](int slot) {
      if (block.id(slot) == id) block.remove(slot);
      return block.id(slot) == id;
    });
  }

  const Level* signature(Id id) const { return &signatures_[std::size_t{id} * span_]; }

  // Each query calls `visit` on the ids that it finds until that returns true, and tells whether
  // it did. See Block for their meaning.
  template <class Visit>
  bool any_below(const Level* signature, Visit visit) const {
    return search([&](const Block& block) { return block.below(signature); }, visit);
  }

  template <class Visit>
  bool any_perhaps_below(const int* columns, int size, Visit visit) const {
    return search([&](const Block& block) { return block.perhaps_below(columns, size); }, visit);
  }

  // `visit` may lower the ceiling.
  template <class Visit>
  bool any_near(const Level* signature, const Level* ceiling, Visit visit) const {
    return search([&](const Block& block) { return block.near(signature, ceiling); }, visit);
  }

  template <class Visit>
  bool any_beyond(const Level* signature, Visit visit) const {
    for (const Block& block : blocks_)
      if (block.beyond(signature).any([&](int slot) { return visit(block.id(slot)); })) return true;
    return false;
  }

  // Each listing writes the ids that it finds to the start of `ids`, which may grow, and returns
  // their number. This one keeps to those that touch `touched`, unless that is null.
  std::size_t list_below(const Level* signature, const Level* touched, std::vector<Id>& ids) const {
    std::size_t found = 0;
    const auto below = [&](const Block& block) { return block.below(signature); };
    any_block(below, [&](const Block& block) {
      found = append(block, touched ? below(block) & block.touching(touched) : below(block), ids,
                     found);
      return false;
    });
    return found;
  }

  std::size_t list_touching(const Level* signature, std::vector<Id>& ids) const {
    std::size_t found = 0;
    for (const Block& block : blocks_) found = append(block, block.touching(signature), ids, found);
    return found;
  }

 private:
  static std::size_t append(const Block& block, Members members, std::vector<Id>& ids,
                            std::size_t end) {
    if (ids.size() < end + 2 * kBlockSize) ids.resize(2 * (end + kBlockSize));
    return end + block.list(members, &ids[end]);
  }

  // Signatures that reach `level` in `column` belong to `child` or its descendants.
  struct Branch {
    int column;
    Level level;
    std::size_t child;
  };

  // Opens the first block, and those whose floor `select` accepts.
  template <class Select, class Open>
  bool any_block(Select select, Open open) const {
    if (open(blocks_[0])) return true;
    for (const Block& page : directory_)
      if (select(page).any([&](int slot) { return open(blocks_[page.id(slot)]); })) return true;
    return false;
  }

  template <class Select, class Visit>
  bool search(Select select, Visit visit) const {
    return any_block(select, [&](const Block& block) {
      return select(block).any([&](int slot) { return visit(block.id(slot)); });
    });
  }

  // The block that takes a new signature.
  std::size_t descend(std::size_t from, const Level* signature) const {
    for (std::size_t next = 0; next < branches_[from].size();) {
      const Branch& branch = branches_[from][next++];
      if (signature[branch.column] >= branch.level) from = branch.child, next = 0;
    }
    return from;
  }

  // The block that holds an old one: a closed block keeps the ids that came before it closed.
  std::size_t holder(Id id) const {
    std::size_t from = 0;
    for (std::size_t next = 0; next < branches_[from].size();) {
      const Branch& branch = branches_[from][next++];
      if (branch.level == 0 && id <= blocks_[from].id(kBlockSize - 1)) break;
      if (signature(id)[branch.column] >= branch.level) from = branch.child, next = 0;
    }
    return from;
  }

  std::size_t add_block(const Level* floor) {
    const std::size_t number = blocks_.size();
    blocks_.emplace_back(span_);
    branches_.emplace_back();
    floors_.insert(floors_.end(), floor, floor + span_);
    if (number > 0) {
      if (directory_.empty() || directory_.back().full()) directory_.emplace_back(span_);
      directory_.back().add(static_cast<Id>(number), floor);
    }
    return number;
  }

  // The most even split of a block. Level 0 closes the block instead: it keeps its members, and
  // all later ones pass on.
  static Branch choose_branch(const Block& block, int span) {
    Branch best{0, 0, 0};
    int smaller_side = kBlockSize / 16;
    const int size = block.live().size();
    for (int column = 0; column < span; ++column)
      for (int level = block.bottom()[column]; level < block.top()[column]; ++level) {
        const int above = (block.above(column, level) & block.live()).size();
        if (std::min(above, size - above) <= smaller_side) continue;
        smaller_side = std::min(above, size - above);
        best = {column, static_cast<Level>(level + 1), 0};
      }
    return best;
  }

  void split(std::size_t parent) {
    const Block& full = blocks_[parent];
    if (full.live().size() <= kBlockSize / 2) return redistribute(parent);
    // The first block stays as it is. Its members have the lowest degrees and answer most queries.
    Branch branch = parent == 0 ? Branch{0, 0, 0} : choose_branch(full, span_);
    Aligned<Level> floor(&floors_[parent * span_], &floors_[parent * span_] + span_);
    floor[branch.column] = std::max(floor[branch.column], branch.level);
    branch.child = add_block(floor.data());
    branches_[parent].push_back(branch);
    if (branch.level > 0) redistribute(parent);
  }

  // Empties a block, and files its live members again.
  void redistribute(std::size_t number) {
    Block old(span_);
    std::swap(old, blocks_[number]);
    old.live().any([&](int slot) {
      const Level* levels = signature(old.id(slot));
      blocks_[descend(number, levels)].add(old.id(slot), levels);
      return false;
    });
  }

  int span_;
  Aligned<Level> signatures_, floors_;
  std::vector<Block> blocks_;
  std::vector<std::vector<Branch>> branches_;
  std::vector<Block> directory_;  // the floors of all blocks but the first
};

LATTICE_END_TARGET
