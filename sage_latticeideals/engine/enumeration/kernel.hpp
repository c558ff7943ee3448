// The tree in which the parent of a point is its reduction by the first element of a Gröbner basis
// that applies. plain.py holds the same step for integers of any size.
#pragma once

#include <cstdint>
#include <vector>

#include "common/array.hpp"
#include "common/monitor.hpp"

namespace lattice {

class ReverseSearch {
 public:
  using Entry = std::int64_t;

  ReverseSearch(const Entry* basis, std::size_t size, int columns, const std::uint8_t* active)
      : basis_(basis, basis + size * columns), active_(active, active + columns) {
    for (std::size_t i = 0; i < size; ++i) {
      leads_.push_back(support(row(i), 1));
      tails_.push_back(support(row(i), -1));
    }
  }

  // Visits up to `count` points of a queue, and appends their children. It stops early once the
  // queue has `room` points. Returns the number of points visited.
  std::size_t visit(std::vector<Entry>& queue, std::size_t count, std::size_t room,
                    Monitor& monitor) const {
    const std::size_t columns = active_.size();
    std::vector<Entry> child(columns);
    std::size_t visited = 0, checks = 0;
    for (; visited < count && visited * columns < queue.size(); ++visited) {
      if (visited && queue.size() >= room * columns) break;
      const Mask present = support(&queue[visited * columns], 1);
      std::size_t witness = 0;
      for (std::size_t i = 0; i < tails_.size(); ++i) {
        if (++checks % 1024 == 0) monitor.poll();
        if (tails_[i] & ~present) continue;
        if (!add(&queue[visited * columns], row(i), child.data())) continue;
        if (is_first_divisor(i, child.data(), witness))
          queue.insert(queue.end(), child.begin(), child.end());
      }
    }
    return visited;
  }

 private:
  using Mask = std::uint64_t;

  const Entry* row(std::size_t i) const { return &basis_[i * active_.size()]; }

  // The active columns in which a vector has the given sign, folded into one word.
  Mask support(const Entry* vector, int sign) const {
    Mask folded = 0;
    for (std::size_t j = 0; j < active_.size(); ++j)
      folded |= Mask{active_[j] && sign * vector[j] > 0} << j % 64;
    return folded;
  }

  // Tells whether the sum lies in the fiber.
  bool add(const Entry* point, const Entry* move, Entry* sum) const {
    for (std::size_t j = 0; j < active_.size(); ++j) {
      sum[j] = point[j] + move[j];
      if (sum[j] < 0 && active_[j]) return false;
      if (sum[j] > kLargestEntry || sum[j] < -kLargestEntry) throw Overflow();
    }
    return true;
  }

  bool divides(std::size_t i, const Entry* point, Mask present) const {
    if (leads_[i] & ~present) return false;
    for (std::size_t j = 0; j < active_.size(); ++j)
      if (row(i)[j] > point[j] && active_[j]) return false;
    return true;
  }

  // Siblings tend to share an earlier divisor, so the last one found is tried first.
  bool is_first_divisor(std::size_t i, const Entry* point, std::size_t& witness) const {
    const Mask present = support(point, 1);
    if (witness < i && divides(witness, point, present)) return false;
    for (std::size_t earlier = 0; earlier < i; ++earlier)
      if (divides(earlier, point, present)) {
        witness = earlier;
        return false;
      }
    return true;
  }

  std::vector<Entry> basis_;
  std::vector<std::uint8_t> active_;
  std::vector<Mask> leads_, tails_;
};

}  // namespace lattice
