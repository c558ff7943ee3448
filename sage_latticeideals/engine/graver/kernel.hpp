// What the kernel behind Graver and Hilbert bases takes and returns.
#pragma once

#include <cstdint>
#include <vector>

#include "common/array.hpp"
#include "common/dispatch.hpp"
#include "common/monitor.hpp"

namespace lattice {

// The compiled form of `Lift` in problem.py, which states the contract.
//
// A vector is given by nonnegative parts, so that "conformally below" is just "below": the positive
// parts of the signed columns, their negative parts, the nonnegative columns, and last the positive
// and the negative part of the new column.
struct LiftJob {
  Array parts;
  int signed_columns = 0;
  const std::int64_t* caps = nullptr;  // for each part; negative if it has none
  bool symmetric = false;
  int threads = 1;
};

// Returns the positions of two summands for each new vector.
LATTICE_KERNEL(kGraver, std::vector<std::uint32_t>, minimal_sums, const LiftJob&, Monitor&)

}  // namespace lattice
