// What the kernels for atomic fibers take and return. __init__.py states their contracts.
#pragma once

#include <cstdint>
#include <vector>

#include "common/array.hpp"
#include "common/dispatch.hpp"
#include "common/monitor.hpp"

namespace lattice {

// The compiled form of `Family` in fibers.py, with some points of its fibers.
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
  Bytes rows;
  std::vector<std::size_t> ends;
};

// The minimal points of the fiber of each point.
LATTICE_KERNEL(kAtomic, FiberRows, list_minimal_points, const FiberJob&, Monitor&)

// One point of each fiber in the completed set.
LATTICE_KERNEL(kAtomic, FiberRows, complete_fibers, const FiberJob&, Monitor&)

}  // namespace lattice
