// The door to the compiled Gröbner walk.
#pragma once

#include "common/kernels.hpp"

namespace lattice {

// The arguments of `walk` in walk.py, which states the contract.
struct WalkJob {
  Array basis;
  const std::uint8_t* roles = nullptr;  // kActive | kBounded for the variables that form leads
  Array source, target;                 // 64-bit rows: the column of each form, and its sign
  Array limits;                         // as in Job, like the next three
  Admit admit = nullptr;
  void* context = nullptr;
  std::int64_t largest = 0;
  bool keeps_path = false;
};

// Rows are as wide as those of the job.
struct WalkResult {
  std::vector<char> basis;
  std::vector<char> normals;       // of the facets crossed, if the job keeps the path
  std::vector<std::size_t> sizes;  // of the basis behind each of them
};

LATTICE_DECLARE(WalkResult walk(const WalkJob&, Monitor&))

inline WalkResult walk_with(int set, const WalkJob& job, Monitor& monitor) {
  return LATTICE_CHOOSE(set, walk)(job, monitor);
}

}  // namespace lattice
