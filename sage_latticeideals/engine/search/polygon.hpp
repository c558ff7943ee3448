// The number of integer points of a polygon, in time that grows with the digits of its sides.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "common/array.hpp"
#include "search/box.hpp"

namespace lattice::search {

// The function (offset + slope * t) / divisor of t. The divisor is positive.
struct Line {
  Wide numerator(Entry t) const { return offset + Wide{slope} * t; }
  Entry offset, slope, divisor;
};

// The sum of the floors of a line for `count` values of t from `first` on, by Euclid's algorithm.
inline Wide floor_sum(const Line& line, Entry first, Wide count) {
  Wide offset = line.numerator(first), slope = count > 1 ? line.slope : 0, divisor = line.divisor;
  Wide sum = 0;
  while (count) {
    const Wide steps = floor_quotient(slope, divisor), start = floor_quotient(offset, divisor);
    sum += steps * (count * (count - 1) / 2) + start * count;
    slope -= steps * divisor, offset -= start * divisor;
    // What is left is a triangle, whose points are now counted in the other direction.
    const Wide top = slope * count + offset;
    count = top / divisor, offset = top % divisor;
    std::swap(slope, divisor);
  }
  return sum;
}

// Lowers `last` to where `value + rate * (t - first)` is last nonnegative, as it is at `first`.
inline void keep_nonnegative(Wide value, Wide rate, Entry first, Entry& last) {
  if (rate < 0) last = static_cast<Entry>(std::min<Wide>(last, first + value / -rate));
}

// Returns the line that is lowest at `first`, and lowers `last` to where it stays so.
inline Line lowest(const std::vector<Line>& lines, Entry first, Entry& last) {
  const auto excess = [&](const Line& a, const Line& b) {
    return a.numerator(first) * b.divisor - b.numerator(first) * a.divisor;
  };
  const Line best = *std::min_element(
      lines.begin(), lines.end(), [&](const Line& a, const Line& b) { return excess(a, b) < 0; });
  for (const Line& line : lines)
    keep_nonnegative(excess(line, best),
                     Wide{line.slope} * best.divisor - Wide{best.slope} * line.divisor, first,
                     last);
  return best;
}

// Counts the (s, t) with first <= t <= last, s at most all `tops`, and -s at most all `bottoms`.
inline Wide polygon_points(const std::vector<Line>& tops, const std::vector<Line>& bottoms,
                           Entry first, Entry last) {
  Wide count = 0;
  for (Entry end; first <= last; first = end + 1) {
    end = last;
    const Line top = lowest(tops, first, end), bottom = lowest(bottoms, first, end);
    const Wide height =
        top.numerator(first) * bottom.divisor + bottom.numerator(first) * top.divisor;
    const Wide rate = Wide{top.slope} * bottom.divisor + Wide{bottom.slope} * top.divisor;
    if (height < 0) {
      keep_nonnegative(-height - 1, -rate, first, end);
    } else {
      keep_nonnegative(height, rate, first, end);
      const Wide width = end - first + 1;
      count += floor_sum(top, first, width) + floor_sum(bottom, first, width) + width;
    }
  }
  return count;
}

}  // namespace lattice::search
