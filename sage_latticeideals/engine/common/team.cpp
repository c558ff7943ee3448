#include "common/team.hpp"

#include <pthread.h>
#include <signal.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace lattice {

class Team::Threads {
 public:
  Threads(int size, Monitor& monitor) : size_(size), monitor_(monitor) {}

  ~Threads() {
    {
      std::lock_guard<std::mutex> lock(mutex_);
      dismissed_ = true;
      stopping_ = true;
      ++round_;
    }
    wake_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
  }

  void check(int member) {
    if (member == 0) monitor_.poll();
    if (stopping_.load(std::memory_order_relaxed)) throw Stopped();
  }

  void for_each(std::size_t count, std::size_t grain, const Body& body) {
    const bool shared = size_ > 1 && count > 2 * grain;
    body_ = &body;
    count_ = count;
    grain_ = grain;
    next_ = 0;
    if (!shared) return work(0);
    open_round();
    guarded([&] { work(0); });
    close_round();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void work(int member) {
    for (std::size_t first; (first = next_.fetch_add(grain_)) < count_;) {
      check(member);
      const std::size_t last = std::min(first + grain_, count_);
      for (std::size_t item = first; item < last; ++item) (*body_)(member, item);
    }
  }

  template <class Action>
  void guarded(Action action) {
    try {
      action();
    } catch (...) {
      std::lock_guard<std::mutex> lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      stopping_ = true;
    }
  }

  // Rounds follow each other within microseconds, far sooner than a sleeping thread wakes.
  template <class Condition>
  static bool spin_until(Condition done) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::microseconds(300);
    while (!done()) {
      if (std::chrono::steady_clock::now() > deadline) return false;
      std::this_thread::yield();
    }
    return true;
  }

  void hire() {
    // Helpers inherit a full signal mask: the handlers of cysignals expect the calling thread.
    sigset_t all, before;
    sigfillset(&all);
    helpers_.reserve(size_ - 1);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    try {
      for (int member = 1; member < size_; ++member)
        helpers_.emplace_back([this, member] { serve(member); });
    } catch (const std::exception&) {
      // The system grants no more threads. Those that exist do the work, with the same result.
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    hired_ = true;
  }

  void open_round() {
    if (!hired_) hire();
    {
      std::lock_guard<std::mutex> lock(mutex_);
      open_ = true;
      ++round_;
    }
    wake_.notify_all();
  }

  void close_round() {
    {
      std::lock_guard<std::mutex> lock(mutex_);
      open_ = false;
    }
    while (!spin_until([&] { return working_ == 0; })) {
      guarded([&] { check(0); });
      std::unique_lock<std::mutex> lock(mutex_);
      idle_.wait_for(lock, std::chrono::milliseconds(5), [&] { return working_ == 0; });
    }
  }

  void serve(int member) {
    prepare_for_exceptions();
    for (unsigned seen = 0;;) {
      spin_until([&] { return round_ != seen; });
      {
        std::unique_lock<std::mutex> lock(mutex_);
        wake_.wait(lock, [&] { return round_ != seen; });
        if (dismissed_) return;
        seen = round_;
        if (!open_) continue;
        ++working_;
      }
      guarded([&] { work(member); });
      {
        std::lock_guard<std::mutex> lock(mutex_);
        --working_;
      }
      idle_.notify_one();
    }
  }

  const int size_;
  Monitor& monitor_;
  std::vector<std::thread> helpers_;
  bool hired_ = false;

  const Body* body_ = nullptr;
  std::size_t count_ = 0, grain_ = 1;
  alignas(64) std::atomic<std::size_t> next_{0};
  alignas(64) std::atomic<bool> stopping_{false};

  alignas(64) std::mutex mutex_;
  std::condition_variable wake_, idle_;
  std::atomic<unsigned> round_{0};
  std::atomic<int> working_{0};
  bool open_ = false, dismissed_ = false;
  std::exception_ptr failure_;
};

Team::Team(int size, Monitor& monitor) : threads_(new Threads(size, monitor)) {}

Team::~Team() { delete threads_; }

void Team::check(int member) { threads_->check(member); }

void Team::for_each(std::size_t count, std::size_t grain, Body body) {
  threads_->for_each(count, grain, body);
}

}  // namespace lattice
