// How a running kernel talks to its caller: progress goes out, and requests to stop come in.
// For a checkpoint, its state goes out too, and comes back in a later run.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <stdexcept>
#include <vector>

#include "common/array.hpp"

namespace lattice {

// Thrown when the caller asks a kernel to stop. The caller knows why.
struct Stopped : std::runtime_error {
  Stopped() : std::runtime_error("the computation was stopped") {}
};

// Thrown when an entry outgrows its type. The caller starts again with a wider one.
struct Overflow : std::overflow_error {
  Overflow() : std::overflow_error("an entry outgrew its type") {}
};

struct Status {
  double degree = 0;
  std::size_t size = 0;
  std::size_t pending = 0;
};

// All that a kernel needs to go on, as views of its memory. What they mean is up to the kernel, but
// must not depend on the threads or the instruction set.
using State = std::vector<Array>;

// A view of integers of type `Entry`, or of structures that consist of such.
template <class Entry, class Item>
Array array_of(const Item* items, std::size_t count) {
  return {items, count, sizeof(Item) / sizeof(Entry), sizeof(Entry)};
}

template <class Item>
std::vector<Item> items_of(const Array& array) {
  const Item* first = static_cast<const Item*>(array.data);
  return {first, first + array.rows};
}

// A thread's first exception allocates thread-local storage, and the process aborts if that fails.
// Claiming the storage early keeps std::bad_alloc catchable.
inline void prepare_for_exceptions() {
  volatile int in_flight = std::uncaught_exceptions();
  static_cast<void>(in_flight);
}

// Belongs to the thread that called the kernel, which alone may run Python's signal handlers.
class Monitor {
 public:
  // Returns false to stop the kernel.
  using Callback = bool (*)(void* context, const Status&);
  using SaveCallback = bool (*)(void* context, const State&);

  Monitor() = default;
  Monitor(Callback callback, SaveCallback save, void* context)
      : callback_(callback), save_(save), context_(context) {
    prepare_for_exceptions();
  }

  // Reads the clock, and calls back if it is time. Call this at least every few milliseconds.
  void poll() {
    if (Clock::now() < due_) return;
    if (callback_ && !callback_(context_, status)) throw Stopped();
    due_ = Clock::now() + kInterval;
  }

  // A kernel that can resume calls this if `wants_state` is set, wherever its state is consistent.
  // Ctrl-C waits for that, so it should be the case every few seconds.
  void save(const State& state) {
    if (!save_(context_, state)) throw Stopped();
  }

  Status status;
  bool wants_state = false;
  State saved;  // where to resume, unless it is empty; valid until the first call of save()

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kInterval{20};

  Callback callback_ = nullptr;
  SaveCallback save_ = nullptr;
  void* context_ = nullptr;
  Clock::time_point due_ = Clock::now() + kInterval;
};

}  // namespace lattice
