// The kernel behind Graver and Hilbert bases.
#pragma once

#include <cstdint>
#include <vector>

#include "common/kernels.hpp"

namespace lattice {

// The compiled form of `Lift` in sums.py, which states the contract.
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
LATTICE_DECLARE(std::vector<std::uint32_t> lift(const LiftJob&, Monitor&))

inline std::vector<std::uint32_t> minimal_sums(const LiftJob& job, int set, Monitor& monitor) {
  return LATTICE_CHOOSE(set, lift)(job, monitor);
}

}  // namespace lattice
