// The generators and critical pairs that wait for reduction, lowest degree first.
#pragma once

#include <algorithm>
#include <cstring>
#include <map>
#include <vector>

#include "completion/arithmetic.hpp"

namespace lattice {

class Agenda {
 public:
  // Within a degree, all early tasks come before the late ones.
  enum Turn { kEarly = 0, kLate = 1 };

  struct Batch {
    Degree degree = 0;
    Turn turn = kEarly;
    std::vector<Task> tasks;
  };

  // Degrees that differ by less than the least weight count as one. Monomials of such degrees
  // cannot divide each other properly, and the batches get large enough to share among threads.
  //
  // Large weights may have been rounded down, so that a degree is too low by up to a quarter of the
  // least weight. Late tasks therefore wait for half of it. That keeps them behind the early tasks
  // of their true degree, and ahead of all tasks in the degrees of their multiples.
  explicit Agenda(std::int64_t least_weight)
      : delay_(least_weight >= kLargeWeight ? least_weight / 2 : 0),
        shift_(63 - __builtin_clzll((delay_ ? least_weight / 4 : least_weight) | 1)) {}

  std::size_t size() const { return size_; }

  void push(Degree degree, Turn turn, Task task) {
    const Degree key = 2 * ((degree + turn * delay_) >> shift_) + turn;
    Recent& recent = recent_[static_cast<std::size_t>(key) % kRemembered];
    if (!recent.queue || recent.key != key) recent = {key, &queues_[key]};
    recent.queue->tasks.push_back(task);
    ++size_;
  }

  // Moves up to `most` of the first tasks, all of one degree and turn, into `batch`, and tells
  // whether more of that kind wait.
  bool pop(std::size_t most, Batch& batch) {
    const auto first = queues_.begin();
    Queue& queue = first->second;
    const std::size_t taken = std::min(most, queue.tasks.size() - queue.done);
    batch.degree = first->first / 2 << shift_;
    batch.turn = static_cast<Turn>(first->first % 2);
    batch.tasks.assign(queue.tasks.begin() + queue.done, queue.tasks.begin() + queue.done + taken);
    size_ -= taken;
    if ((queue.done += taken) < queue.tasks.size()) return true;
    recent_[static_cast<std::size_t>(first->first) % kRemembered].queue = nullptr;
    queues_.erase(first);
    return false;
  }

  // Appends to a state the keys of the queues, which `keys` holds, and then the tasks of each.
  void save(State& state, std::vector<Degree>& keys) const {
    for (const auto& entry : queues_) keys.push_back(entry.first);
    state.push_back(array_of<std::int64_t>(keys.data(), keys.size()));
    for (const auto& [key, queue] : queues_)
      state.push_back(array_of<Id>(&queue.tasks[queue.done], queue.tasks.size() - queue.done));
  }

  void restore(const Array* saved) {
    for (std::size_t number = 0; number < saved->rows; ++number) {
      Degree key;
      std::memcpy(&key, saved->row<std::int64_t>(number), sizeof key);
      queues_[key].tasks = items_of<Task>(saved[1 + number]);
      size_ += saved[1 + number].rows;
    }
  }

 private:
  struct Queue {
    std::vector<Task> tasks;
    std::size_t done = 0;
  };
  struct Recent {
    Degree key = 0;
    Queue* queue = nullptr;
  };
  static constexpr std::size_t kRemembered = 256;
  static constexpr std::int64_t kLargeWeight = std::int64_t{1} << 24;  // as in compiled.py

  std::int64_t delay_;
  int shift_;
  std::map<Degree, Queue> queues_;
  Recent recent_[kRemembered];
  std::size_t size_ = 0;
};

}  // namespace lattice
