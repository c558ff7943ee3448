// Turns the width of the entries into a type, for the Gröbner walk.
#include "walk/walk.hpp"

LATTICE_BEGIN_TARGET

WalkResult walk(const WalkJob& job, Monitor& monitor) {
  return with_entries<kWalk.widths[kSet], WalkResult>(job.basis.width, [&](auto entry) {
    return Walk<Space<decltype(entry), false>>(job, monitor).run();
  });
}

LATTICE_END_TARGET
