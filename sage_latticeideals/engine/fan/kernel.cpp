// Turns the width of the entries into a type, for the search of a Gröbner fan. Rows are short here,
// so this source is compiled for the portable instruction set only.
#include "fan/search.hpp"

namespace lattice {

FanResult search_fan(const FanJob& job, Monitor& monitor) {
  using namespace portable;
  if (job.pending.width == 2) return ReverseSearch<Space<std::int16_t, false>>(job, monitor).run();
  return ReverseSearch<Space<std::int64_t, false>>(job, monitor).run();
}

}  // namespace lattice
