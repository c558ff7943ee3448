// The vectors on one side of a new column, bit-sliced, so that whole families of them can be ruled
// out as partners of a vector on the other side.
#pragma once

#include <vector>

#include "block.hpp"

LATTICE_BEGIN_TARGET

// Conjunctions of conditions on a signature. Whatever meets one of them is ruled out.
class Exclusions {
 public:
  void clear() { conditions_.clear(), ends_.clear(); }

  // Add conditions to the conjunction that `close` ends.
  void above(int column, Level level) { conditions_.push_back({column, level, true}); }
  void up_to(int column, Level level) { conditions_.push_back({column, level, false}); }
  void close() { ends_.push_back(conditions_.size()); }

  Members without_newest(const Block& block, Members members) const {
    const std::size_t first = ends_.size() > 1 ? ends_[ends_.size() - 2] : 0;
    return members.without(meeting(block, members, first, ends_.back()));
  }

  Members without_all(const Block& block, Members members) const {
    std::size_t first = 0;
    for (std::size_t end : ends_) {
      if (!members.nonzero_words()) break;
      members = members.without(meeting(block, members, first, end));
      first = end;
    }
    return members;
  }

 private:
  struct Condition {
    int column;
    Level level;
    bool above;
  };

  Members meeting(const Block& block, Members members, std::size_t first, std::size_t end) const {
    for (; first < end; ++first) {
      const auto [column, level, above] = conditions_[first];
      if (level < block.top()[column]) {
        const Members row = block.above(column, level);
        members = above ? members & row : members.without(row);
      } else if (above) {
        return Members{};
      }
    }
    return members;
  }

  std::vector<Condition> conditions_;
  std::vector<std::size_t> ends_;
};

class Partners {
 public:
  explicit Partners(int span) : span_(span) {}

  std::size_t size() const { return size_; }

  void add(Id id, const Level* signature) {
    if (size_++ % kBlockSize == 0) blocks_.emplace_back(span_);
    blocks_.back().add(id, signature);
  }

  // Calls `visit` on those of the first `count` members that are below the ceiling and not ruled
  // out. It may lower the ceiling, or add one exclusion, and tells whether it did the latter.
  template <class Visit>
  void for_each(std::size_t count, const Level* ceiling, const Exclusions& exclusions,
                Visit visit) const {
    for (std::size_t first = 0; first < count; first += kBlockSize) {
      const Block& block = blocks_[first / kBlockSize];
      Members left = exclusions.without_all(block, block.below(ceiling));
      while (const Mask words = left.nonzero_words()) {
        Bitmap bits = left.bitmap();
        const int slot = 64 * lowest(words) + lowest(bits.words[lowest(words)]);
        if (first + slot >= count) return;
        bits.reset(slot);
        left = Members::of(bits);
        if (visit(block.id(slot))) left = exclusions.without_newest(block, left);
      }
    }
  }

 private:
  int span_;
  std::size_t size_ = 0;
  std::vector<Block> blocks_;
};

LATTICE_END_TARGET
