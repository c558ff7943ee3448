// Threads that share loops for the length of one kernel call. None outlives the call, so the
// process may fork between calls.
#pragma once

#include <cstddef>

#include "common/function_ref.hpp"
#include "common/monitor.hpp"

namespace lattice {

class Team {
 public:
  // Called with the number of the member that runs it (0 is the caller) and an item of the loop.
  using Body = FunctionRef<void(int member, std::size_t item)>;

  Team(int size, Monitor& monitor);
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  // Lets a long item be interrupted.
  void check(int member);

  // Runs `body` on the items 0, ..., count - 1, handed out `grain` at a time. If it throws, no
  // member is still inside `body` when the exception arrives here.
  void for_each(std::size_t count, std::size_t grain, Body body);

 private:
  class Threads;
  Threads* const threads_;
};

}  // namespace lattice
