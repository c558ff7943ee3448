// Finds, among fixed rows of either sign, those that conform to a point.
//
// For each column and value, a bitmap marks the rows whose entry lies between 0 and that value. A
// query is the AND of one bitmap a column. A column with a wide range shares a bitmap among
// neighbouring values, and the rows that pass are then compared exactly.
#pragma once

#include <algorithm>
#include <cstdint>

#include "atomic/points.hpp"
#include "common/list.hpp"

LATTICE_BEGIN_TARGET

namespace atoms {

// A page has one register of bits for each condition, and so holds this many rows.
constexpr int kWords = kLanes<Mask>;
constexpr std::size_t kPageRows = 64 * kWords;

template <class T>
class ConformalIndex {
 public:
  explicit ConformalIndex(const Points<T>& rows)
      : exact_(rows.shape()), pages_((rows.size() + kPageRows - 1) / kPageRows) {
    for (int column = 0; column < rows.shape().columns; ++column) {
      Scale scale{0, 0, slots_, column, 0};
      for (std::size_t row = 0; row < rows.size(); ++row) {
        scale.low = std::min<std::int64_t>(scale.low, rows[row][column]);
        scale.high = std::max<std::int64_t>(scale.high, rows[row][column]);
      }
      if (scale.low == scale.high) continue;
      while ((scale.high - scale.low) >> scale.shift >= kMostSlots) ++scale.shift;
      if (scale.shift && !exact_.size()) exact_ = rows.trimmed();
      slots_ = scale.slot(scale.high) + 1;
      scales_.push_back(scale);
    }
    const std::size_t everyone = slots_++;
    bitmaps_.resize(pages_ * slots_ * kWords);
    for (std::size_t row = 0; row < rows.size(); ++row) mark(row, everyone);
    for (const Scale& scale : scales_) fill(scale, rows);
  }

  // Calls `visit` on the numbers of the rows that conform until it returns true, and tells whether
  // it did.
  template <class Visit>
  bool any(const T* point, Visit visit) const {
    for (std::size_t page = 0; page < pages_; ++page)
      if (any_in(page, point, visit)) return true;
    return false;
  }

  bool any(const T* point) const {
    return any(point, [](std::size_t) { return true; });
  }

  // A point to which no row conforms, or null. The last points are tried first.
  template <class Check>
  const T* uncovered(const Points<T>& points, Check check) const {
    // Points that follow each other are close, so the page that served last is tried first.
    std::size_t page = 0, queries = 0;
    for (std::size_t row = points.size(); row-- > 0;)
      for (std::size_t tried = 1;; ++tried) {
        if (++queries % 4096 == 0) check();
        if (any_in(page, points[row], [](std::size_t) { return true; })) break;
        if (tried == pages_) return points[row];
        if (++page == pages_) page = 0;
      }
    return nullptr;
  }

 private:
  static constexpr std::int64_t kMostSlots = 1024;

  struct Scale {
    std::size_t slot(std::int64_t value) const {
      return first + ((std::min(std::max(value, low), high) - low) >> shift);
    }

    std::int64_t low, high;
    std::size_t first;
    int column, shift;
  };

  void mark(std::size_t row, std::size_t slot) {
    bitmaps_[(row / kPageRows * slots_ + slot) * kWords + row % kPageRows / 64] |= Mask{1}
                                                                                   << row % 64;
  }

  void fill(const Scale& scale, const Points<T>& rows) {
    for (std::size_t row = 0; row < rows.size(); ++row)
      mark(row, scale.slot(rows[row][scale.column]));
    for (std::size_t page = 0; page < pages_; ++page) {
      Mask* bitmaps = &bitmaps_[page * slots_ * kWords];
      for (std::size_t slot = scale.slot(0); slot < scale.slot(scale.high); ++slot)
        merge(bitmaps + (slot + 1) * kWords, bitmaps + slot * kWords);
      for (std::size_t slot = scale.slot(0); slot > scale.first; --slot)
        merge(bitmaps + (slot - 1) * kWords, bitmaps + slot * kWords);
    }
  }

  static void merge(Mask* to, const Mask* from) { store(to, load(to) | load(from)); }

  template <class Visit>
  __attribute__((always_inline)) bool any_in(std::size_t page, const T* point,
                                             Visit&& visit) const {
    const Mask* bitmaps = &bitmaps_[page * slots_ * kWords];
    const bool is_exact = !exact_.size();
    Vector<Mask> passed = load(bitmaps + (slots_ - 1) * kWords);
    for (const Scale& scale : scales_)
      passed &= load(bitmaps + scale.slot(point[scale.column]) * kWords);
    for (Mask words = ~zero(passed) & ((1 << kWords) - 1); words; words &= words - 1)
      for (Mask bits = passed[lowest(words)]; bits; bits &= bits - 1) {
        const std::size_t row = page * kPageRows + 64 * lowest(words) + lowest(bits);
        if ((is_exact || exact_.shape().conforms(exact_[row], point)) && visit(row)) return true;
      }
    return false;
  }

  Points<T> exact_;  // empty unless values share a bitmap
  std::size_t pages_, slots_ = 0;
  List<Scale> scales_;
  Aligned<Mask> bitmaps_;  // by page, then by slot; the last slot marks all rows
};

}  // namespace atoms

LATTICE_END_TARGET
