// All integer points, by fixing one coordinate after another from the last one down.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/array.hpp"
#include "common/monitor.hpp"
#include "search/box.hpp"
#include "search/polygon.hpp"
#include "search/relaxation.hpp"

namespace lattice::search {

class Layers {
 public:
  Layers(const Array& rows, const Array& bounds)
      : relaxation_(rows, bounds, false),
        rank_(rows.columns),
        size_(rank_ + rows.rows),
        columns_(rank_, std::vector<Entry>(size_)),
        levels_(rank_),
        fixed_(rank_),
        values_(size_),
        is_new_(!relaxation_.is_empty) {
    for (int v = rank_; v < size_; ++v)
      for (auto [k, entry] : relaxation_.forms[v]) columns_[k][v] = entry;
  }

  bool is_done() const { return !is_new_ && !depth_; }

  // The share of the layers that are done, if all were alike.
  double progress() const {
    double done = 0, share = 1;
    for (int depth = 0; depth < depth_; ++depth) {
      const auto& [box, k, middle, next] = levels_[depth];
      const Entry begun = next >= middle ? next - middle : box.upper[k] - next;
      share /= box.upper[k] - box.lower[k] + 1;
      done += share * std::max<Entry>(begun - 1, 0);
    }
    return is_done() ? 1 : done;
  }

  // Goes on for some work, or until it has `room` segments. Each is the coordinates of a point,
  // followed by the number of points that begin with it along the first coordinate.
  void list(std::uint64_t work, std::size_t room, std::vector<Entry>& segments, Monitor& monitor) {
    segments_ = &segments;
    for (work += relaxation_.work(); !is_done() && relaxation_.work() < work; step(monitor))
      if (segments.size() >= room * (rank_ + 1)) break;
  }

  // Goes on for some work, and gives the number of new points in two halves of 62 bits.
  void count(std::uint64_t work, Entry* halves, Monitor& monitor) {
    segments_ = nullptr, count_ = 0;
    for (work += relaxation_.work(); !is_done() && relaxation_.work() < work; step(monitor))
      if (count_ >> 120) break;
    halves[0] = static_cast<Entry>(count_ & kLargestEntry);
    halves[1] = static_cast<Entry>(count_ >> 62);
  }

 private:
  // A polygon with fewer rows than this is counted row by row.
  static constexpr Entry kWide = 12;

  // A box that is being cut into layers. They are taken from the middle up and then down, since the
  // middle is the likeliest to have a point.
  struct Level {
    Box box;
    int coordinate;
    Entry middle, next;
  };

  void step(Monitor& monitor) {
    if (++steps_ % 64 == 0) monitor.poll();
    relaxation_.forms.work += 4 * size_;
    if (is_new_) {
      is_new_ = false;
      return visit(rank_ - 1);
    }
    Level& level = levels_[depth_ - 1];
    const int k = level.coordinate;
    if (level.next > level.box.upper[k]) level.next = level.middle - 1;
    if (level.next < level.box.lower[k]) return void(--depth_);
    const Entry layer = level.next;
    level.next += layer >= level.middle ? 1 : -1;
    fix(k, layer);
    if (k == 1) return segment(level.box);
    Box& box = relaxation_.box = level.box;
    box.lower[k] = box.upper[k] = layer;
    visit(k - 1);
  }

  // Looks at the present box, in which the coordinates after `k` are fixed.
  void visit(int k) {
    Box& box = relaxation_.box;
    for (; k > 0; --k) {
      if (!box.is_fixed(k) &&
          !(relaxation_.solve() && relaxation_.tighten(k, -1) && relaxation_.tighten(k, 1)))
        return;
      const Entry width = box.upper[k] - box.lower[k];
      if (k == 1 && !segments_ && width >= kWide) return polygon(box);
      if (width) {
        const Entry middle = box.lower[k] + (width + 1) / 2;
        Level& level = levels_[depth_++];
        level.box = box, level.coordinate = k, level.middle = level.next = middle;
        return;
      }
      fix(k, box.lower[k]);
    }
    segment(box);
  }

  // Keeps `values_` at the values of the forms for the coordinates in `fixed_`.
  void fix(int k, Entry value) {
    if (const Entry change = value - fixed_[k])
      for (int v = rank_; v < size_; ++v) values_[v] += change * columns_[k][v];
    fixed_[k] = value;
  }

  // Narrows the range of s to where `value + s * rate` lies in the bounds of a form.
  static void narrow(const Box& box, int v, Entry value, Entry rate, Entry& first, Entry& last) {
    Entry below = value - box.lower[v], above = box.upper[v] - value;
    if (rate < 0) std::swap(below, above), rate = -rate;
    if (rate > 1) below = floor_quotient(below, rate), above = floor_quotient(above, rate);
    if (rate)
      first = std::max(first, -below), last = std::min(last, above);
    else if (below < 0 || above < 0)
      last = first - 1;
  }

  void segment(const Box& box) {
    Entry first = box.lower[0], last = box.upper[0];
    for (int v = rank_; v < size_ && first <= last; ++v)
      narrow(box, v, values_[v], columns_[0][v], first, last);
    if (first > last) return;
    if (!segments_) return void(count_ += last - first + 1);
    segments_->push_back(first);
    segments_->insert(segments_->end(), fixed_.begin() + 1, fixed_.end());
    segments_->push_back(last - first + 1);
  }

  void polygon(const Box& box) {
    Entry first = box.lower[1], last = box.upper[1];
    tops_.assign(1, {box.upper[0], 0, 1});
    bottoms_.assign(1, {-box.lower[0], 0, 1});
    for (int v = rank_; v < size_; ++v) {
      const Entry rate = columns_[0][v], slope = columns_[1][v];
      const Entry value = values_[v] - fixed_[1] * slope;
      if (!rate) {
        narrow(box, v, value, slope, first, last);
        continue;
      }
      (rate > 0 ? tops_ : bottoms_).push_back({box.upper[v] - value, -slope, std::abs(rate)});
      (rate > 0 ? bottoms_ : tops_).push_back({value - box.lower[v], slope, std::abs(rate)});
    }
    count_ += polygon_points(tops_, bottoms_, first, last);
    relaxation_.forms.work += 200 * tops_.size();
  }

  Relaxation relaxation_;
  int rank_, size_;
  std::vector<std::vector<Entry>> columns_;
  std::vector<Level> levels_;
  int depth_ = 0;
  std::vector<Entry> fixed_, values_;
  bool is_new_;
  unsigned steps_ = 0;
  std::vector<Entry>* segments_ = nullptr;
  Wide count_ = 0;
  std::vector<Line> tops_, bottoms_;
};

}  // namespace lattice::search
