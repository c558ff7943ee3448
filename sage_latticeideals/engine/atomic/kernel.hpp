// The kernels for atomic fibers. atoms.py states their contracts.
#pragma once

#include <cstdint>
#include <vector>

#include "common/kernels.hpp"

namespace lattice {

// The compiled form of `Family` in family.py, with some points of its fibers.
struct FiberJob {
  Array moves;   // each Graver move or its negative, and perhaps further lattice vectors
  Array points;  // as wide as the moves: 2 or 8 bytes
  const std::uint8_t* nonnegative = nullptr;
  int settled = 0;
  std::int64_t largest = 0;  // entries beyond this overflow; at most half the range of the type
  int threads = 1;
};

// The result has the rows of a job's points, and `ends` has the number of rows after each fiber.
struct FiberRows {
  std::vector<char> rows;
  std::vector<std::size_t> ends;
};

// The minimal points of the fiber of each point.
LATTICE_DECLARE(FiberRows list_minimal_points(const FiberJob&, Monitor&))

// One point of each fiber in the completed set.
LATTICE_DECLARE(FiberRows complete_fibers(const FiberJob&, Monitor&))

inline FiberRows run_fiber_job(bool complete, int set, const FiberJob& job, Monitor& monitor) {
  return complete ? LATTICE_CHOOSE(set, complete_fibers)(job, monitor)
                  : LATTICE_CHOOSE(set, list_minimal_points)(job, monitor);
}

}  // namespace lattice
