// Up to 512 monomials, bit-sliced: for each column and level, one bitmap marks the members whose
// exponent is above that level. One OR for each column then compares a point with all of them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "common/aligned.hpp"
#include "common/simd.hpp"

LATTICE_BEGIN_TARGET

using Id = std::uint32_t;
constexpr Id kNone = std::numeric_limits<Id>::max();

// An exponent on a coarse, monotone scale from 0 to 127. A monomial's levels are its signature.
using Level = std::int8_t;
constexpr Level kTopLevel = 127;

constexpr int kBlockSize = 512;

// One bit for each member of a block.
struct alignas(64) Bitmap {
  static constexpr int kWords = kBlockSize / 64;
  Mask words[kWords];

  void set(int slot) { words[slot / 64] |= Mask{1} << slot % 64; }
  void reset(int slot) { words[slot / 64] &= ~(Mask{1} << slot % 64); }
  bool test(int slot) const { return words[slot / 64] >> slot % 64 & 1; }
};

// A bitmap in registers.
struct Members {
  static constexpr int kParts = Bitmap::kWords / kLanes<Mask>;
  Vector<Mask> parts[kParts];

  static Members of(const Bitmap& bitmap) {
    Members result;
    for (int i = 0; i < kParts; ++i) result.parts[i] = load(bitmap.words + i * kLanes<Mask>);
    return result;
  }
  Members operator|(Members other) const {
    for (int i = 0; i < kParts; ++i) other.parts[i] |= parts[i];
    return other;
  }
  Members operator&(Members other) const {
    for (int i = 0; i < kParts; ++i) other.parts[i] &= parts[i];
    return other;
  }
  Members without(Members other) const {
    for (int i = 0; i < kParts; ++i) other.parts[i] = parts[i] & ~other.parts[i];
    return other;
  }
  Bitmap bitmap() const {
    Bitmap result;
    for (int i = 0; i < kParts; ++i) store(result.words + i * kLanes<Mask>, parts[i]);
    return result;
  }
  Mask nonzero_words() const {
    Mask mask = 0;
    for (int i = 0; i < kParts; ++i) mask |= zero(parts[i]) << i * kLanes<Mask>;
    return mask ^ ((Mask{1} << Bitmap::kWords) - 1);
  }
  int size() const {
    int total = 0;
    for (Mask word : bitmap().words) total += count(word);
    return total;
  }
  // Calls `visit` on each slot until it returns true, and tells whether it did.
  template <class Visit>
  bool any(Visit visit) const {
    const Bitmap bits = bitmap();
    for (Mask words = nonzero_words(); words; words &= words - 1) {
      const int word = lowest(words);
      for (Mask rest = bits.words[word]; rest; rest &= rest - 1)
        if (visit(word * 64 + lowest(rest))) return true;
    }
    return false;
  }
};

class Block {
 public:
  // Signatures have `span` levels, a whole number of registers.
  explicit Block(int span) : span_(span), bounds_(2 * span, 0), first_(span, 0) {
    std::fill_n(bounds_.data(), span, kTopLevel);
  }

  int size() const { return size_; }
  bool full() const { return size_ == kBlockSize; }
  Id id(int slot) const { return ids_[slot]; }
  Members live() const { return Members::of(live_); }
  void remove(int slot) { live_.reset(slot); }

  // No member is below the first or above the second of these signatures.
  const Level* bottom() const { return bounds_.data(); }
  const Level* top() const { return bounds_.data() + span_; }

  // Needs level < top()[column].
  Members above(int column, int level) const { return Members::of(rows_[first_[column] + level]); }

  void add(Id id, const Level* signature) {
    const int slot = size_++;
    ids_[slot] = id;
    live_.set(slot);
    int columns = 0;
    for (int at = 0; at < span_; at += kLanes<Level>) {
      const auto levels = load(signature + at);
      store(&bounds_[at], minimum(levels, load(bottom() + at)));
      for (Mask higher = greater(levels, load(top() + at)); higher; higher &= higher - 1)
        raise(at + lowest(higher), signature[at + lowest(higher)]);
      for (Mask support = positive(levels); support; support &= support - 1) {
        const int column = at + lowest(support);
        Bitmap* row = &rows_[first_[column]];
        for (int level = signature[column]; level--;) row[level].set(slot);
        ++columns;
      }
    }
    if (columns >= 1) in_one_.set(slot);
    if (columns >= 2) in_two_.set(slot);
  }

  // Writes the ids of some members, and perhaps rubbish after them, and returns their number.
  int list(Members members, Id* to) const {
    if (!members.nonzero_words()) return 0;
    const Bitmap bits = members.bitmap();
    int total = 0;
    for (int word = 0; word < Bitmap::kWords; ++word) {
      // Four at a time, whether they exist or not: a branch for each would be mispredicted.
      Mask rest = bits.words[word];
      Id* next = to + total;
      total += count(rest);
      do {
        for (int i = 0; i < 4; ++i, rest &= rest - 1)
          *next++ = ids_[word * 64 + lowest(rest | Mask{1} << 63)];
      } while (rest);
    }
    return total;
  }

  // The members that are nowhere above the signature.
  Members below(const Level* signature) const {
    Members outside{};
    for (int at = 0; at < span_; at += kLanes<Level>) {
      const auto levels = load(signature + at);
      if (greater(load(bottom() + at), levels)) return Members{};
      for (Mask open = greater(load(top() + at), levels); open; open &= open - 1) {
        const int column = at + lowest(open);
        outside = outside | above(column, signature[column]);
      }
    }
    return live().without(outside);
  }

  // A superset of `below`, from the few columns in which a sparse signature is positive: the
  // members that are positive in two of those, or in no others.
  Members perhaps_below(const int* columns, int size) const {
    Members once{}, twice{};
    for (int i = 0; i < size; ++i) {
      if (top()[columns[i]] == 0) continue;
      const Members row = above(columns[i], 0);
      twice = twice | (once & row);
      once = once | row;
    }
    return live().without(Members::of(in_one_).without(once) | Members::of(in_two_).without(twice));
  }

  // The members that are below `ceiling`, and above `signature` in at most one column.
  Members near(const Level* signature, const Level* ceiling) const {
    Members once{}, outside{};
    int certain = 0;
    for (int at = 0; at < span_; at += kLanes<Level>) {
      const auto levels = load(signature + at), limits = load(ceiling + at);
      const auto lows = load(bottom() + at), highs = load(top() + at);
      certain += count(greater(lows, levels));
      if (certain > 1 || greater(lows, limits)) return Members{};
      for (Mask open = greater(highs, limits); open; open &= open - 1) {
        const int column = at + lowest(open);
        outside = outside | above(column, ceiling[column]);
      }
      for (Mask open = greater(minimum(highs, limits), levels); open; open &= open - 1) {
        const int column = at + lowest(open);
        const Members row = above(column, signature[column]);
        outside = outside | (once & row);
        once = once | row;
      }
    }
    return live().without(outside);
  }

  // The members that are positive in some column where the signature is.
  Members touching(const Level* signature) const {
    Members inside{};
    for (int at = 0; at < span_; at += kLanes<Level>) {
      const auto common = minimum(load(signature + at), load(top() + at));
      for (Mask shared = positive(common); shared; shared &= shared - 1)
        inside = inside | above(at + lowest(shared), 0);
    }
    return inside & live();
  }

  // The members that are nowhere below the signature.
  Members beyond(const Level* signature) const {
    Members inside = live();
    for (int at = 0; at < span_; at += kLanes<Level>) {
      const auto levels = load(signature + at);
      if (greater(levels, load(top() + at))) return Members{};
      for (Mask support = positive(levels); support; support &= support - 1) {
        const int column = at + lowest(support);
        inside = inside & above(column, signature[column] - 1);
      }
    }
    return inside;
  }

 private:
  // A column's rows are adjacent, with room up to a power of two. When they outgrow it, they move
  // to the end.
  void raise(int column, Level level) {
    const int height = top()[column];
    if (room(level) > room(height)) {
      const std::size_t first = rows_.size();
      rows_.resize(first + room(level));
      std::copy_n(rows_.begin() + first_[column], height, rows_.begin() + first);
      first_[column] = static_cast<std::uint32_t>(first);
    }
    bounds_[span_ + column] = level;
  }

  static int room(int height) {
    return height <= 1 ? height : 2 << (31 - __builtin_clz(height - 1));
  }

  int span_;
  int size_ = 0;
  Aligned<Level> bounds_;
  std::vector<std::uint32_t> first_;
  Aligned<Bitmap> rows_;
  Bitmap live_{};
  Bitmap in_one_{}, in_two_{};  // the members that are positive in at least one column, and two
  Id ids_[kBlockSize];
};

LATTICE_END_TARGET
