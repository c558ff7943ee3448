// Turns the width of the entries into a type, for a set of orbits.
#include "orbits/kernel.hpp"

#include "orbits/sums.hpp"

LATTICE_BEGIN_TARGET

std::unique_ptr<Orbits> no_orbits(const OrbitJob& job) {
  return std::unique_ptr<Orbits>(with_entries<kOrbits.widths[kSet], Orbits*>(
      job.width, [&](auto entry) { return new OrbitSums<decltype(entry)>(job); }));
}

LATTICE_END_TARGET
