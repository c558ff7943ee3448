// How a running kernel talks to its caller: progress goes out, and requests to stop come in.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <stdexcept>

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

  Monitor() = default;
  Monitor(Callback callback, void* context) : callback_(callback), context_(context) {
    prepare_for_exceptions();
  }

  // Reads the clock, and calls back if it is time. Call this at least every few milliseconds.
  void poll() {
    if (Clock::now() < due_) return;
    if (callback_ && !callback_(context_, status)) throw Stopped();
    due_ = Clock::now() + kInterval;
  }

  Status status;

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kInterval{20};

  Callback callback_ = nullptr;
  void* context_ = nullptr;
  Clock::time_point due_ = Clock::now() + kInterval;
};

}  // namespace lattice
