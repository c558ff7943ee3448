// Turns the width of the entries into a type, for a set of orbits.
#include "orbits/kernel.hpp"

#include "orbits/sums.hpp"

LATTICE_BEGIN_TARGET

std::unique_ptr<Orbits> no_orbits(const OrbitJob& job) {
  if (job.width == 1) return std::make_unique<OrbitSums<std::int8_t>>(job);
  return std::make_unique<OrbitSums<std::int64_t>>(job);
}

LATTICE_END_TARGET
