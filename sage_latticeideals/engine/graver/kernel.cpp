// Turns the width of the entries into a type, for a lift.
#include "graver/kernel.hpp"

#include "graver/lift.hpp"

LATTICE_BEGIN_TARGET

std::vector<std::uint32_t> minimal_sums(const LiftJob& job, Monitor& monitor) {
  switch (job.parts.width) {
    case 1:
      return Sums<std::int8_t>(job, monitor).run();
    case 2:
      return Sums<std::int16_t>(job, monitor).run();
    default:
      return Sums<std::int64_t>(job, monitor).run();
  }
}

LATTICE_END_TARGET
