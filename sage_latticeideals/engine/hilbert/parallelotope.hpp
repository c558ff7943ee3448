// The points of one half-open parallelotope, by their weights. They form a group, and all
// arithmetic is modulo its order, however large the rays are. plain.py has the same steps.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "common/array.hpp"
#include "common/monitor.hpp"

namespace lattice::hilbert {

using Entry = std::int64_t;
using Entries = std::vector<Entry>;

// Division of 128 bits is slow, and seldom needed.
inline Entry exact_quotient(Wide value, Entry divisor) {
  const Wide quotient =
      -kLargestEntry <= value && value <= kLargestEntry ? Entry(value) / divisor : value / divisor;
  if (quotient > kLargestEntry || quotient < -kLargestEntry) throw Overflow();
  return static_cast<Entry>(quotient);
}

class Parallelotope {
 public:
  explicit Parallelotope(int size) : size_(size) {}

  void span(const Entry* rays, Entry volume) {
    rays_ = rays;
    volume_ = volume;
    make_triangular();
    radices_.clear();
    generators_.clear();
    for (int place = 0; place < size_; ++place)
      if (basis_[place * size_ + place] > 1) add_generator(place);
  }

  // Appends the points of a range that are above no other one of at most half their degree.
  void sift(Entry start, Entry stop, Entries& found) {
    if (start >= stop) return;
    list(start, stop);
    sort_by_degree();
    kept_.clear();
    kept_sketches_.clear();
    std::size_t low = 0;  // No point after so many of those kept has a degree that is low enough.
    for (std::uint32_t point : order_) {
      while (low < kept_.size() && class_of(2 * degrees_[kept_[low]]) <= class_of(degrees_[point]))
        ++low;
      const Sketch sketch = sketch_of(point);
      if (is_above_any(point, sketch, low)) continue;
      kept_.push_back(point);
      kept_sketches_.push_back(sketch);
      append(point, found);
    }
  }

 private:
  // The leading seven bits of each of the first eight weights. One subtraction compares them all.
  using Sketch = std::uint64_t;
  static constexpr Sketch kGuards = 0x8080808080808080;

  Entry residue(Wide value) const {
    const Entry rest = value == Entry(value) ? Entry(value) % volume_ : Entry(value % volume_);
    return rest < 0 ? rest + volume_ : rest;
  }

  // Finds a basis of the span of the columns in which vector j ends with its positive entry j.
  void make_triangular() {
    columns_.resize(size_ * size_);
    basis_.assign(size_ * size_, 0);
    for (int i = 0; i < size_; ++i)
      for (int j = 0; j < size_; ++j) columns_[j * size_ + i] = residue(rays_[i * size_ + j]);
    for (int j = size_; j--;) {
      Entry* pivot = &basis_[j * size_];
      pivot[j] = volume_;
      for (int number = 0; number < size_; ++number) clear(j, pivot, &columns_[number * size_]);
    }
  }

  // Euclid's algorithm on entry j of two vectors. Its steps are gathered in a 2 by 2 matrix.
  void clear(int j, Entry* pivot, Entry* column) const {
    if (column[j] == 0) return;
    Entry a = 1, b = 0, c = 0, d = 1;
    while (column[j]) {
      const Entry times = pivot[j] / column[j];
      pivot[j] -= times * column[j], a -= times * c, b -= times * d;
      std::swap(pivot[j], column[j]), std::swap(a, c), std::swap(b, d);
    }
    for (int i = 0; i < j; ++i) {
      const Wide x = pivot[i], y = column[i];
      pivot[i] = residue(a * x + b * y);
      column[i] = residue(c * x + d * y);
    }
  }

  void add_generator(int place) {
    radices_.push_back(basis_[place * size_ + place]);
    generators_.resize(generators_.size() + size_, 0);
    Entry* weights = &generators_[generators_.size() - size_];
    weights[place] = volume_ / radices_.back();
    for (int j = place + 1; j < size_; ++j) {
      Wide sum = 0;
      for (int i = place; i < j; ++i) sum -= Wide{basis_[j * size_ + i]} * weights[i];
      weights[j] = residue(sum) / basis_[j * size_ + j];
    }
  }

  // The digits of a point's number say how often it holds each generator.
  void set_weights(Entry number, Entry* weights) const {
    std::fill_n(weights, size_, 0);
    for (std::size_t place = 0; place < radices_.size(); number /= radices_[place++]) {
      const Wide digit = number % radices_[place];
      for (int i = 0; digit && i < size_; ++i)
        weights[i] = residue(weights[i] + digit * generators_[place * size_ + i]);
    }
  }

  void list(Entry start, Entry stop) {
    const int size = size_;
    const Entry volume = volume_;
    weights_.resize((stop - start) * size);
    degrees_.resize(stop - start);
    for (Entry number = start, steps = 0; number < stop; ++number, --steps) {
      Entry* weights = &weights_[(number - start) * size];
      if (steps == 0) {
        set_weights(number, weights);
        steps = radices_[0] - number % radices_[0];
      } else {
        for (int i = 0; i < size; ++i) {
          const Entry sum = weights[i - size] + generators_[i] - volume;
          weights[i] = sum + (sum >> 63 & volume);
        }
      }
      degrees_[number - start] = std::accumulate(weights, weights + size, Entry{0});
    }
  }

  // Eight classes for each doubling of a positive degree.
  static int class_of(Entry degree) {
    const int zeros = __builtin_clzll(degree);
    return 8 * (63 - zeros) + static_cast<int>(std::uint64_t(degree) << zeros >> 60 & 7);
  }

  // Sorts by classes, which is enough to put each point after those of half its degree.
  void sort_by_degree() {
    starts_.assign(class_of(volume_ * size_) + 2, 0);
    for (Entry degree : degrees_) ++starts_[class_of(degree) + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    order_.resize(degrees_.size());
    for (std::uint32_t point = 0; point < degrees_.size(); ++point)
      order_[starts_[class_of(degrees_[point])]++] = point;
  }

  const Entry* weights(std::size_t point) const { return &weights_[point * size_]; }

  Sketch sketch_of(std::size_t point) const {
    const int shift = std::max(57 - __builtin_clzll(volume_), 0);
    Sketch sketch = 0;
    for (int i = 0; i < std::min(size_, 8); ++i) sketch = sketch << 8 | weights(point)[i] >> shift;
    return sketch;
  }

  bool is_above_any(std::size_t point, Sketch sketch, std::size_t count) const {
    for (std::size_t k = 0; k < count; ++k) {
      if ((((sketch | kGuards) - kept_sketches_[k]) & kGuards) != kGuards) continue;
      const Entry* lower = weights(kept_[k]);
      if (2 * degrees_[kept_[k]] <= degrees_[point] &&
          std::equal(lower, lower + size_, weights(point), std::less_equal<Entry>()))
        return true;
    }
    return false;
  }

  void append(std::size_t point, Entries& found) const {
    for (int j = 0; j < size_; ++j) {
      Wide sum = 0;
      for (int i = 0; i < size_; ++i) sum += Wide{weights(point)[i]} * rays_[i * size_ + j];
      found.push_back(exact_quotient(sum, volume_));
    }
  }

  int size_;
  const Entry* rays_ = nullptr;
  Entry volume_ = 1;
  Entries columns_, basis_, radices_, generators_, weights_, degrees_;
  std::vector<std::uint32_t> starts_, order_, kept_;
  std::vector<Sketch> kept_sketches_;
};

}  // namespace lattice::hilbert
