// What the kernel behind symmetric Graver and Hilbert bases takes and returns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "common/array.hpp"
#include "common/dispatch.hpp"
#include "common/monitor.hpp"

namespace lattice {

enum ColumnFlag : int {
  kCompared = 1,
  kSettled = 2,   // nothing may cancel in it
  kMeasured = 4,  // it counts for norms
  kNonnegative = 8,
};

// The compiled form of `Setting` in problem.py, which states the contract.
struct OrbitJob {
  Array generators;  // 64-bit permutations
  bool up_to_sign = false;
  int width = 8;  // of the entries of all vectors

  // A 64-bit row for each column: its flags, its cap and the negative of its floor. A bound is -1
  // where there is none.
  Array columns;
};

// The methods of `Orbits` in __init__.py. After an exception, the object is of no further use.
class Orbits {
 public:
  using Numbers = std::vector<std::size_t>;

  virtual ~Orbits() = default;
  virtual void add(const Array& rows, Monitor&) = 0;
  virtual void enter(const Numbers&, Monitor&) = 0;
  virtual void add_sums(const Numbers&, int threads, Monitor&) = 0;
  virtual std::vector<int> are_minimal(const Numbers&, Monitor&) = 0;
  virtual Bytes members(const Numbers&) const = 0;

  // These describe the orbits from some number on.
  virtual Bytes representatives(std::size_t first) const = 0;
  virtual Numbers sizes(std::size_t first) const = 0;
};

LATTICE_KERNEL(kOrbits, std::unique_ptr<Orbits>, no_orbits, const OrbitJob&)

}  // namespace lattice
