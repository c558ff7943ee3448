// The vectors of a lift, as nonnegative parts (see `LiftJob`), with a table of those that are sums.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <new>
#include <vector>

#include "common/block.hpp"
#include "common/hash.hpp"
#include "common/monitor.hpp"

LATTICE_BEGIN_TARGET

template <class T>
class PartsTable {
 public:
  static constexpr T kLargest = std::numeric_limits<T>::max() / 2;

  explicit PartsTable(int columns)
      : value_(columns - 2), stride_(padded<T>(columns)), slots_(1024, Slot{0, kNone}) {}

  Id size() const { return static_cast<Id>(hashes_.size()); }
  int stride() const { return stride_; }
  const T* operator[](Id id) const { return &parts_[std::size_t{id} * stride_]; }

  void add_given(const T* parts) {
    // The hash is linear in the vector, so that of a sum is known without forming it.
    std::uint64_t hash = 0;
    for (int part = 0; part <= value_; ++part)
      hash += scrambled(part + 1) * (part < value_ ? parts[part] : parts[part] - parts[part + 1]);
    append(hash);
    std::copy_n(parts, value_ + 2, &parts_[parts_.size() - stride_]);
  }

  void add_sum(Id u, Id v) {
    append(hashes_[u] + hashes_[v]);
    T* sum = &parts_[parts_.size() - stride_];
    add_up(u, v, sum);
    if (*std::max_element(sum, sum + value_) > kLargest) throw Overflow();
    if (3 * ++sums_ > slots_.size()) {
      std::vector<Slot> old(2 * slots_.size(), Slot{0, kNone});
      old.swap(slots_);
      for (const Slot& slot : old)
        if (slot.id != kNone) file(slot.id);
    }
    file(size() - 1);
  }

  // The two must agree in sign on all columns but the new one.
  void add_up(Id u, Id v, T* sum) const {
    const T *first = (*this)[u], *second = (*this)[v];
    const T cancelled =
        std::min<T>(first[value_] + second[value_], first[value_ + 1] + second[value_ + 1]);
    for (int at = 0; at < stride_; at += kLanes<T>)
      store(sum + at, load(first + at) + load(second + at) - (load(&is_value_[at]) & cancelled));
  }

  // Whether `sum`, which is u + v, was added before.
  bool has_sum(Id u, Id v, const T* sum) const {
    const std::uint64_t key = scrambled(hashes_[u] + hashes_[v]);
    for (std::size_t at = key;; ++at) {
      const Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.id == kNone) return false;
      if (slot.check == key >> 32 && !std::memcmp((*this)[slot.id], sum, stride_ * sizeof(T)))
        return true;
    }
  }

 private:
  struct Slot {
    std::uint32_t check;
    Id id;
  };

  void append(std::uint64_t hash) {
    if (size() == kNone) throw std::bad_alloc();
    parts_.resize(parts_.size() + stride_);
    hashes_.push_back(hash);
  }

  void file(Id id) {
    const std::uint64_t key = scrambled(hashes_[id]);
    std::size_t at = key;
    while (slots_[at & (slots_.size() - 1)].id != kNone) ++at;
    slots_[at & (slots_.size() - 1)] = {static_cast<std::uint32_t>(key >> 32), id};
  }

  Aligned<T> value_mask() const {
    Aligned<T> mask(stride_, 0);
    mask[value_] = mask[value_ + 1] = -1;
    return mask;
  }

  const int value_;  // the first of the two parts of the new column
  const int stride_;
  const Aligned<T> is_value_ = value_mask();
  Aligned<T> parts_;
  std::vector<std::uint64_t> hashes_;
  std::vector<Slot> slots_;
  std::size_t sums_ = 0;
};

LATTICE_END_TARGET
