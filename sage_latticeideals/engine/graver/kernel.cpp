// Turns the width of the entries into a type, for a lift.
#include "graver/kernel.hpp"

#include "graver/lift.hpp"

LATTICE_BEGIN_TARGET

std::vector<std::uint32_t> minimal_sums(const LiftJob& job, Monitor& monitor) {
  return with_entries<kGraver.widths[kSet], std::vector<Id>>(
      job.parts.width, [&](auto entry) { return Sums<decltype(entry)>(job, monitor).run(); });
}

LATTICE_END_TARGET
