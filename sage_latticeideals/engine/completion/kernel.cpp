// Turns the width of the entries into a type, for the completion.
#include "completion/kernel.hpp"

#include "completion/completion.hpp"
#include "completion/normal_forms.hpp"

LATTICE_BEGIN_TARGET

template <class T>
Bytes complete_as(const CompletionJob& job, Monitor& monitor) {
  // Nearly all the time goes to narrow entries, so only they get a copy for short rows.
  if constexpr (sizeof(T) <= 2)
    if (job.generators.columns <= kLanes<T>) return Completion<Space<T, true>>(job, monitor).run();
  return Completion<Space<T, false>>(job, monitor).run();
}

Bytes complete(const CompletionJob& job, Monitor& monitor) {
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

std::unique_ptr<NormalForms> index_leads(const Array& basis, const std::uint8_t* roles,
                                         Monitor& monitor) {
  return std::make_unique<IndexedNormalForms>(basis, roles, monitor);
}

LATTICE_END_TARGET
