// What the compiled search of a Gröbner fan takes and returns.
#pragma once

#include "common/array.hpp"
#include "common/monitor.hpp"

namespace lattice {

// The arguments of `search` in __init__.py, which states the contract.
struct FanJob {
  Array pending;  // the rows of one basis after another
  std::vector<std::size_t> sizes;
  std::vector<int> coordinates;
  Array transversals;  // 64-bit rows
  std::size_t batch = 1, budget = 0;
  std::int64_t largest = 0;  // as in CompletionJob
  bool keeps_bases = false;
  int threads = 1;
};

struct FanResult {
  Bytes pending, visited;
  std::vector<std::size_t> pending_sizes, visited_sizes;
  std::vector<std::size_t> facets;
  std::vector<std::int64_t> stabilizers;
};

FanResult search_fan(const FanJob&, Monitor&);

}  // namespace lattice
