// All vectors of some orbits, one orbit after another, with a hash table.
//
// An orbit is found by applying the generators to its vectors until nothing new comes. So the work
// is proportional to the size of the orbit, whatever that of the group.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <new>
#include <vector>

#include "common/block.hpp"
#include "common/hash.hpp"
#include "common/list.hpp"
#include "orbits/kernel.hpp"

LATTICE_BEGIN_TARGET

template <class T>
class OrbitMembers {
 public:
  static constexpr T kLargest = std::numeric_limits<T>::max() / 2;

  // The vectors from `first` to before `end`, and the lexicographically greatest of them.
  struct Orbit {
    Id first, end, representative;
  };

  explicit OrbitMembers(const OrbitJob& job)
      : columns_(job.generators.columns),
        stride_(padded<T>(columns_)),
        up_to_sign_(job.up_to_sign),
        moves_(job.generators.rows),
        images_(stride_ * moves_.size()),
        keys_(moves_.size()) {
    for (std::size_t g = 0; g < moves_.size(); ++g)
      for (int to = 0; to < columns_; ++to)
        if (const int from = job.generators.row<std::int64_t>(g)[to]; from != to)
          moves_[g].push_back({from, to});
    for (int word = 0; word < 2 * words(); ++word) salts_.push_back(scrambled(word + 1));
  }

  int columns() const { return columns_; }
  int stride() const { return stride_; }
  const List<Orbit>& orbits() const { return orbits_; }
  const T* operator[](Id id) const { return &pages_[id / kPage][id % kPage * stride_]; }

  // Writes sign * u + v.
  void add_up(Id u, int sign, Id v, T* sum) const {
    const T *first = (*this)[u], *second = (*this)[v], flip = -T{sign < 0};
    for (int at = 0; at < stride_; at += kLanes<T>)
      store(sum + at, (load(first + at) ^ flip) - flip + load(second + at));
  }

  // These two may negate the vector, which is padded with zeros. Zero itself counts as known.
  bool has(T* vector) const {
    return !std::memcmp(vector, zero_.data(), stride_ * sizeof(T)) ||
           has(vector, normalize(vector));
  }

  void add_orbit(T* vector, Monitor& monitor) {
    if (has(vector)) return;
    for (int column = 0; column < columns_; ++column)
      if (vector[column] > kLargest || vector[column] < -kLargest) throw Overflow();
    Orbit orbit{size_, size_, size_};
    for (append(vector, normalize(vector)); orbit.end < size_; ++orbit.end) {
      if (orbit.end % 1024 == 0) monitor.poll();
      if (is_greater((*this)[orbit.end], (*this)[orbit.representative]))
        orbit.representative = orbit.end;
      add_images((*this)[orbit.end]);
    }
    orbits_.push_back(orbit);
  }

 private:
  // Vectors lie in pages, so that they never move.
  static constexpr std::size_t kPage = 1024;

  struct Move {
    int from, to;
  };

  struct Slot {
    std::uint32_t key;
    Id id;
  };

  int words() const { return (columns_ * sizeof(T) + 7) / 8; }

  // All images are formed before any is read, and their slots are fetched side by side.
  void add_images(const T* vector) {
    const std::size_t count = moves_.size(), stride = stride_;
    T* const images = images_.data();
    for (std::size_t g = 0; g < count; ++g) {
      T* image = images + g * stride;
      copy_row(vector, image, stride);
      for (const Move move : moves_[g]) image[move.to] = vector[move.from];
    }
    for (std::size_t g = 0; g < count; ++g)
      __builtin_prefetch(
          &slots_[(keys_[g] = normalize(images + g * stride)) & (slots_.size() - 1)]);
    for (std::size_t g = 0; g < count; ++g)
      if (!has(images + g * stride, keys_[g])) append(images + g * stride, keys_[g]);
  }

  bool is_greater(const T* a, const T* b) const {
    for (int at = 0; at < stride_; at += kLanes<T>) {
      const Mask more = greater(load(a + at), load(b + at));
      if (const Mask differ = more | greater(load(b + at), load(a + at)))
        return more >> lowest(differ) & 1;
    }
    return false;
  }

  // Makes the first nonzero entry positive if signs do not matter, and returns the hash.
  std::uint64_t normalize(T* vector) const {
    if (up_to_sign_) {
      const T flip = -T{is_greater(zero_.data(), vector)};
      for (int at = 0; at < stride_; at += kLanes<T>)
        store(vector + at, (load(vector + at) ^ flip) - flip);
    }
    std::uint64_t hash = 0;
    for (int at = 0, end = words(); at < end; ++at) {
      std::uint64_t word;
      std::memcpy(&word, vector + at * (8 / sizeof(T)), 8);
      word = (word ^ salts_[2 * at]) * (salts_[2 * at + 1] | 1);
      hash += word ^ word >> 32;
    }
    return scrambled(hash);
  }

  bool has(const T* vector, std::uint32_t key) const {
    for (std::size_t at = key;; ++at) {
      const Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.id == kNone) return false;
      if (slot.key == key && !std::memcmp((*this)[slot.id], vector, stride_ * sizeof(T)))
        return true;
    }
  }

  void append(const T* vector, std::uint32_t key) {
    if (size_ == kNone / 2) throw std::bad_alloc();
    if (size_ % kPage == 0) pages_.emplace_back(kPage * stride_);
    copy_row(vector, &pages_.back()[size_ % kPage * stride_], stride_);
    file({key, size_++});
    if (2 * std::size_t{size_} <= slots_.size()) return;
    List<Slot> old(2 * slots_.size(), Slot{0, kNone});
    old.swap(slots_);
    for (const Slot& slot : old)
      if (slot.id != kNone) file(slot);
  }

  void file(Slot slot) {
    std::size_t at = slot.key;
    while (slots_[at & (slots_.size() - 1)].id != kNone) ++at;
    slots_[at & (slots_.size() - 1)] = slot;
  }

  const int columns_, stride_;
  const bool up_to_sign_;
  const Aligned<T> zero_ = Aligned<T>(stride_);
  std::vector<List<Move>> moves_;  // for each generator
  Aligned<T> images_;
  List<std::uint64_t> keys_, salts_;

  Id size_ = 0;
  std::vector<Aligned<T>> pages_;
  List<Slot> slots_ = List<Slot>(1024, Slot{0, kNone});
  List<Orbit> orbits_;
};

LATTICE_END_TARGET
