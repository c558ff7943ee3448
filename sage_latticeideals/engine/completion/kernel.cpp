// The one place that turns the width of the entries into a type.
#include "common/kernels.hpp"

#include "completion/completion.hpp"
#include "completion/normal_forms.hpp"

LATTICE_BEGIN_TARGET

namespace {

template <class T>
std::vector<char> complete_as(const Job& job, Monitor& monitor) {
  // Nearly all the time goes to narrow entries, so only they get a copy for short rows.
  if constexpr (sizeof(T) <= 2)
    if (job.generators.columns <= kLanes<T>) return Completion<Space<T, true>>(job, monitor).run();
  return Completion<Space<T, false>>(job, monitor).run();
}

std::vector<char> complete(const Job& job, Monitor& monitor) {
  switch (job.generators.width) {
    case 1:
      return complete_as<std::int8_t>(job, monitor);
    case 2:
      return complete_as<std::int16_t>(job, monitor);
    case 4:
      return complete_as<std::int32_t>(job, monitor);
    default:
      return complete_as<std::int64_t>(job, monitor);
  }
}

std::unique_ptr<NormalForms> normal_forms(const Array& basis, const std::uint8_t* roles,
                                          Monitor& monitor) {
  return std::make_unique<IndexedNormalForms>(basis, roles, monitor);
}

}  // namespace

Kernels kernels() { return {complete, normal_forms}; }

LATTICE_END_TARGET
