// Turns the width of the entries into a type, for the Gröbner walk.
#include "walk/walk.hpp"

LATTICE_BEGIN_TARGET

WalkResult walk(const WalkJob& job, Monitor& monitor) {
  return with_entries<kWalk.widths[kSet], WalkResult>(job.basis.width, [&](auto entry) {
    using T = decltype(entry);
    // Knapsacks have few columns and large entries, and spend their time in scan_for_pairs.
    if constexpr (sizeof(T) == 4 && kSet != kPortable)
      if (job.basis.columns <= kLanes<T>) return Walk<Space<T, true>>(job, monitor).run();
    return Walk<Space<T, false>>(job, monitor).run();
  });
}

LATTICE_END_TARGET
