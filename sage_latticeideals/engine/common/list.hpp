// The part of std::vector that the kernels use, for items that may be copied as bytes.
//
// The vector sources need lists of dozens of types, and are compiled for several instruction sets.
// With std::vector a fifth of their compile time goes to growing those lists, which one function
// does here for all types.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <type_traits>
#include <utility>

namespace lattice {

// Moves `size` items to new memory with room for `capacity`. If there is none, it throws
// std::bad_alloc and leaves them where they are.
void* relocate(void* items, std::size_t size, std::size_t capacity, std::size_t item_bytes,
               std::size_t alignment);

template <class T, std::size_t Alignment = alignof(T)>
class List {
 public:
  List() = default;
  explicit List(std::size_t size, const T& value = T()) { resize(size, value); }
  List(const T* first, const T* last) { append(first, last); }
  List(const List& other) : List(other.begin(), other.end()) {}
  List(List&& other) noexcept { swap(other); }
  ~List() { std::free(first_); }

  List& operator=(const List& other) {
    if (this != &other) assign(other.begin(), other.end());
    return *this;
  }
  List& operator=(List&& other) noexcept { return List(std::move(other)).swap(*this), *this; }

  void swap(List& other) noexcept {
    T *first = first_, *last = last_, *limit = limit_;
    first_ = other.first_, last_ = other.last_, limit_ = other.limit_;
    other.first_ = first, other.last_ = last, other.limit_ = limit;
  }

  std::size_t size() const { return last_ - first_; }
  std::size_t capacity() const { return limit_ - first_; }
  bool empty() const { return first_ == last_; }

  T* data() { return first_; }
  T* begin() { return first_; }
  T* end() { return last_; }
  T& back() { return last_[-1]; }
  T& operator[](std::size_t at) { return first_[at]; }
  const T* data() const { return first_; }
  const T* begin() const { return first_; }
  const T* end() const { return last_; }
  const T& back() const { return last_[-1]; }
  const T& operator[](std::size_t at) const { return first_[at]; }

  bool operator==(const List& other) const {
    return std::equal(begin(), end(), other.begin(), other.end());
  }

  void clear() { last_ = first_; }
  void pop_back() { --last_; }
  // Drops the items from this one on.
  void cut(T* last) { last_ = last; }

  void reserve(std::size_t room) {
    if (room > capacity()) move_to(room);
  }

  void resize(std::size_t new_size, const T& value = T()) {
    const T copy = value;  // It may lie in this list, which growth would move.
    if (new_size > capacity()) grow(new_size - size());
    for (T *item = last_, *last = last_ = first_ + new_size; item < last; ++item) *item = copy;
  }

  void push_back(T value) {
    if (__builtin_expect(last_ == limit_, 0)) grow(1);
    *last_++ = value;
  }

  // The items must lie outside this list.
  void append(const T* first, const T* last) {
    if (first == last) return;
    if (last - first > limit_ - last_) grow(last - first);
    std::memcpy(static_cast<void*>(last_), first, (last - first) * sizeof(T));
    last_ += last - first;
  }

  void assign(std::size_t size, const T& value) { clear(), resize(size, value); }
  void assign(const T* first, const T* last) { clear(), append(first, last); }

 private:
  void grow(std::size_t more) { move_to(size() + (more > size() ? more : size())); }

  __attribute__((noinline)) void move_to(std::size_t room) {
    static_assert(std::is_trivially_copy_constructible_v<T> && std::is_trivially_destructible_v<T>);
    const std::size_t items = size();
    first_ = static_cast<T*>(relocate(first_, items, room, sizeof(T), Alignment));
    last_ = first_ + items, limit_ = first_ + room;
  }

  T *first_ = nullptr, *last_ = nullptr, *limit_ = nullptr;
};

// A list that starts on a cache line.
template <class T>
using Aligned = List<T, 64>;

}  // namespace lattice
