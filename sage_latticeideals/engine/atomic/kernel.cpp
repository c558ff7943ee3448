// Turns the width of the entries into a type, for atomic fibers.
#include "atomic/kernel.hpp"

#include "atomic/completion.hpp"

LATTICE_BEGIN_TARGET

template <class T>
FiberRows list_as(const FiberJob& job, Monitor& monitor) {
  const auto check = [&] { monitor.poll(); };
  const atoms::Family<T> family(job, monitor);
  atoms::Points<T> points(family.shape, job.points);
  atoms::Exploration<T> found(family.shape);
  FiberRows result;
  for (std::size_t row = 0, total = 0; row < points.size(); ++row) {
    check();
    family.descend(points[row], found.scratch, check);
    family.explore(points[row], found, check);
    found.points.append_to(result.rows);
    result.ends.push_back(total += found.points.size());
  }
  return result;
}

FiberRows list_minimal_points(const FiberJob& job, Monitor& monitor) {
  return with_entries<kAtomic.widths[kSet], FiberRows>(
      job.points.width, [&](auto entry) { return list_as<decltype(entry)>(job, monitor); });
}

FiberRows complete_fibers(const FiberJob& job, Monitor& monitor) {
  return with_entries<kAtomic.widths[kSet], FiberRows>(job.points.width, [&](auto entry) {
    return atoms::Completion<decltype(entry)>(job, monitor).run();
  });
}

LATTICE_END_TARGET
