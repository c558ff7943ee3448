// Turns the width of the entries into a type, for the Gröbner walk.
#include "walk/walk.hpp"

LATTICE_BEGIN_TARGET

WalkResult walk(const WalkJob& job, Monitor& monitor) {
  switch (job.basis.width) {
    case 1:
      return Walk<Space<std::int8_t, false>>(job, monitor).run();
    case 2:
      return Walk<Space<std::int16_t, false>>(job, monitor).run();
    case 4:
      // Knapsacks have few columns and large entries, and spend their time in scan_for_pairs.
      if (job.basis.columns <= kLanes<std::int32_t>)
        return Walk<Space<std::int32_t, true>>(job, monitor).run();
      return Walk<Space<std::int32_t, false>>(job, monitor).run();
    default:
      return Walk<Space<std::int64_t, false>>(job, monitor).run();
  }
}

LATTICE_END_TARGET
