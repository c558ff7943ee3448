// Corners of fibers: cheap necessary conditions for a fiber to be part of a sum.
//
// A probe is a positive cost for the absolute value of each settled column, and a fiber's corner is
// its cheapest point. In a restricted Minkowski sum the corners add up without cancelling, and so
// do those of any two summands. So a pair whose corners add up to a point that a move makes cheaper
// occurs in no such sum, and the corners of a summand conform to those of the whole. The costs are
// arbitrary: they decide how much work is saved, never the result.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "atomic/fibers.hpp"
#include "common/list.hpp"

LATTICE_BEGIN_TARGET

namespace atoms {

template <class T>
class Probes {
 public:
  Probes(const Family<T>& family, Monitor& monitor)
      : family_(family), shape_(family.shape), costs_(shape_) {
    const Points<T>& moves = family.moves();
    for (std::size_t row = 0; row < moves.size(); ++row)
      if (norm(moves[row], 0, family.settled) == 0) shown_ = family.settled;
    for (int i = 0; i < family.settled; ++i) {
      std::int64_t reach = 1;
      for (std::size_t row = 0; row < moves.size(); ++row)
        reach = std::max<std::int64_t>(reach, std::abs(moves[row][i]));
      reach_.push_back(static_cast<int>(std::min(reach, kLargestThreshold)));
      if (!family.nonnegative[i]) slots_ += reach_[i];
      origin_.push_back(slots_);
      slots_ += reach_[i];
    }

    std::uint64_t random = 1;  // Park and Miller's generator
    Points<T> cost(shape_, 1);
    for (int left = std::min(kMost, family.settled * family.settled / 2); left > 0; --left) {
      for (int i = 0; i < family.settled; ++i) {
        random = random * 48271 % 2147483647;
        const int root = random % 256;
        cost[0][i] = static_cast<T>(1 + root * root / 256);
      }
      costs_.push(cost[0]);
      const Points<T> leads = leads_of(cost[0]);
      leads_.push_back(selected(leads, minimal_rows(leads, [&] { monitor.poll(); })));
      corners_.emplace_back(shape_);
      monitor.poll();
    }
  }

  std::size_t size() const { return costs_.size(); }

  // Writes the corner of a fiber, given its minimal points.
  void find_corner(std::size_t probe, const Points<T>& points, T* corner) const {
    const T *cost = costs_[probe], *best = points[0];
    const int settled = family_.settled;
    std::int64_t lowest_price = std::numeric_limits<std::int64_t>::max();
    for (std::size_t row = 0; row < points.size(); ++row) {
      const T* point = points[row];
      std::int64_t price = 0;
      for (int i = 0; i < settled; ++i) price += std::int64_t{cost[i]} * std::abs(point[i]);
      if (price > lowest_price) continue;
      if (price < lowest_price ||
          std::lexicographical_compare(point, point + settled, best, best + settled))
        best = point, lowest_price = price;
    }
    std::copy_n(best, shown_, corner);
  }

  // Files the corners of the next member.
  void add(const Points<T>& corners) {
    if (members_ % kPageRows == 0) pages_.emplace_back(size() * slots_ * kWords);
    for (std::size_t probe = 0; probe < size(); ++probe) {
      const T* corner = corners_[probe].push(corners[probe]);
      for (int i = 0; i < family_.settled; ++i)
        for (int level = std::min<std::int64_t>(std::abs(corner[i]), reach_[i]); level; --level)
          pages_.back()[bitmap(probe, i, corner[i] > 0 ? level : -level) +
                        members_ % kPageRows / 64] |= Mask{1} << members_ % 64;
    }
    ++members_;
  }

  void add_up(std::size_t first, std::size_t second, Points<T>& sums) const {
    for (std::size_t probe = 0; probe < size(); ++probe)
      shape_.add(sums[probe], corners_[probe][first], corners_[probe][second]);
  }

  bool may_divide(std::size_t member, const Points<T>& corners) const {
    for (std::size_t probe = 0; probe < size(); ++probe)
      if (!shape_.conforms(corners_[probe][member], corners[probe])) return false;
    return true;
  }

  // Calls `visit` on the members up to this one that no probe keeps out of a sum with it.
  template <class Visit>
  void for_each_compatible(std::size_t member, Visit visit) const {
    const List<std::uint32_t> clashes = clashes_of(member);
    for (std::size_t page = 0; page <= member / kPageRows; ++page) {
      const Mask* bitmaps = pages_[page].data();
      Vector<Mask> struck{}, clash = ~struck;
      for (std::uint32_t entry : clashes) {
        clash &= load(bitmaps + entry / 2);
        if (entry % 2) struck |= clash, clash = ~Vector<Mask>{};
      }
      for (int word = 0; word < kWords; ++word)
        for (Mask bits = ~struck[word]; bits; bits &= bits - 1) {
          const std::size_t other = page * kPageRows + 64 * word + lowest(bits);
          if (other > member) return;
          visit(other);
        }
    }
  }

 private:
  static constexpr int kMost = 64;
  static constexpr std::int64_t kLargestThreshold = 64;

  // Where a page marks the members to whose corner this nonzero entry conforms.
  std::uint32_t bitmap(std::size_t probe, int column, int entry) const {
    return (probe * slots_ + origin_[column] + entry - (entry > 0)) * kWords;
  }

  // The ways to clash with a member, each a list of bitmaps that must all have the other member.
  // The positions are doubled, and 1 is added to the last of each list.
  List<std::uint32_t> clashes_of(std::size_t member) const {
    List<std::uint32_t> clashes;
    for (std::size_t probe = 0; probe < size(); ++probe) {
      const T* corner = corners_[probe][member];
      for (int i = 0; i < family_.settled; ++i)
        if (corner[i] && !family_.nonnegative[i])
          clashes.push_back(2 * bitmap(probe, i, corner[i] > 0 ? -1 : 1) + 1);
      for (std::size_t row = 0; row < leads_[probe].size(); ++row) {
        const T* lead = leads_[probe][row];
        const std::size_t start = clashes.size();
        bool expressible = true;
        for (int i = 0; i < family_.settled && expressible; ++i) {
          const std::int64_t lack = std::int64_t{lead[i]} - corner[i];
          if (lead[i] == 0 || (lead[i] > 0 ? lack <= 0 : lack >= 0)) continue;
          expressible = std::abs(lack) <= reach_[i];
          if (expressible) clashes.push_back(2 * bitmap(probe, i, static_cast<int>(lack)));
        }
        // A corner is cheapest, so no lead conforms to it and the list is not empty.
        if (expressible)
          ++clashes.back();
        else
          clashes.resize(start);
      }
    }
    return clashes;
  }

  // A move makes a point cheaper if its lead conforms to the point.
  Points<T> leads_of(const T* cost) const {
    Points<T> leads(shape_), lead(shape_, 1);
    for (std::size_t row = 0; row < family_.moves().size(); ++row) {
      const T* move = family_.moves()[row];
      std::int64_t gain = 0;
      for (int i = 0; i < family_.settled; ++i) {
        const bool grows = family_.nonnegative[i] && move[i] > 0;
        lead[0][i] = grows ? 0 : -move[i];
        gain += std::int64_t{cost[i]} * (grows ? -move[i] : std::abs(move[i]));
      }
      if (gain > 0) leads.push(lead[0]);
    }
    return leads;
  }

  const Family<T>& family_;
  const Shape<T> shape_;
  int shown_ = shape_.columns;  // a corner omits the new columns unless the others determine them
  Points<T> costs_;
  std::vector<Points<T>> leads_, corners_;  // by probe

  List<int> reach_, origin_;  // by column: its largest threshold, and the slot of entry 1
  int slots_ = 0;
  std::size_t members_ = 0;
  std::vector<Aligned<Mask>> pages_;
};

}  // namespace atoms

LATTICE_END_TARGET
