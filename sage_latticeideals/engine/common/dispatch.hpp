// The choice, at run time, among the copies of a kernel that are compiled for each instruction set.
#pragma once

#include "common/copies.hpp"

namespace lattice {

inline bool is_supported(int set) {
#ifdef LATTICE_X86
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
  if (set == kAvx2) return avx2;
  if (set == kAvx512)
    return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
#endif
  return set == kPortable;
}

// clang-format off
#ifdef LATTICE_X86
#define LATTICE_DECLARE(...) \
  namespace portable { __VA_ARGS__; } namespace avx2 { __VA_ARGS__; } namespace avx512 { __VA_ARGS__; }
#define LATTICE_CHOOSE(set, name) \
  ((set) == kAvx512 ? avx512::name : (set) == kAvx2 ? avx2::name : portable::name)
#else
#define LATTICE_DECLARE(...) namespace portable { __VA_ARGS__; }
#define LATTICE_CHOOSE(set, name) (static_cast<void>(set), portable::name)
#endif
// clang-format on

// Declares a function that a kernel.cpp defines once for each instruction set. It also defines one
// of the same name that takes an instruction set and a width first, and calls the best copy.
#define LATTICE_KERNEL(copies, Result, name, ...)                       \
  LATTICE_DECLARE(Result name(__VA_ARGS__))                             \
  template <class... Arguments>                                         \
  Result name(int set, int width, Arguments&&... arguments) {           \
    return LATTICE_CHOOSE(copies.best(set, width), name)(arguments...); \
  }

}  // namespace lattice
