// The kernels that use vector instructions, and the choice among their compiled copies.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "common/monitor.hpp"

namespace lattice {

// Integers of `width` bytes, row after row. The memory belongs to the caller.
struct Array {
  const void* data = nullptr;
  std::size_t rows = 0;
  int columns = 0;
  int width = 8;
};

// What a column means to the completion, as a sum of flags. A vector is oriented when its first
// nonzero entry in an ordering column is positive, or negative if that column is reversed.
enum Role : std::uint8_t {
  kOrdering = 1,
  kReversed = 2,
  kActive = 4,   // must stay nonnegative along a path; the other columns are only carried along
  kBounded = 8,  // criterion 2 applies
  kLifted = 16,  // passive, but minimal generators are wanted as if it were active
};

enum Goal : int { kGroebner = 0, kReduced = 1, kMarkov = 2 };

// Sets keep[i] to 0 for each of the candidates that truncation removes. False stops the kernel.
using Admit = bool (*)(void* context, const Array& candidates, std::uint8_t* keep);

// The compiled form of `Problem` in problem.py, which states the contract.
struct Job {
  Array generators;
  const std::uint8_t* roles = nullptr;
  const std::int64_t* weights = nullptr;
  Array limits;  // 64-bit rows: a weight for each column, then a bound on the weighted degree
  Admit admit = nullptr;
  void* context = nullptr;
  std::int64_t largest = 0;  // entries beyond this overflow; at most half the range of the type
  int goal = kGroebner;
  int threads = 1;
};

// Normal forms with respect to a fixed basis of 64-bit vectors.
class NormalForms {
 public:
  virtual ~NormalForms() = default;
  // Overwrites each point with its normal form.
  virtual void reduce(std::int64_t* points, std::size_t count, int threads, Monitor&) const = 0;
};

struct Kernels {
  // The rows of the result, as wide as the generators.
  std::vector<char> (*complete)(const Job&, Monitor&);
  std::unique_ptr<NormalForms> (*normal_forms)(const Array& basis, const std::uint8_t* roles,
                                               Monitor&);
};

enum InstructionSet : int { kPortable = 0, kAvx2 = 1, kAvx512 = 2 };

inline bool is_supported(int set) {
#ifdef __x86_64__
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
  if (set == kAvx2) return avx2;
  if (set == kAvx512)
    return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
#endif
  return set == kPortable;
}

// Declares a function that a vector source defines once for each instruction set, and
// LATTICE_CHOOSE picks the copy for one of them.
#ifdef __x86_64__
#define LATTICE_DECLARE(...) \
  namespace portable {       \
  __VA_ARGS__;               \
  }                          \
  namespace avx2 {           \
  __VA_ARGS__;               \
  }                          \
  namespace avx512 {         \
  __VA_ARGS__;               \
  }
#define LATTICE_CHOOSE(set, name) \
  ((set) == kAvx512 ? avx512::name : (set) == kAvx2 ? avx2::name : portable::name)
#else
#define LATTICE_DECLARE(...) \
  namespace portable {       \
  __VA_ARGS__;               \
  }
#define LATTICE_CHOOSE(set, name) (static_cast<void>(set), portable::name)
#endif

LATTICE_DECLARE(Kernels kernels())

inline Kernels kernels_for(int set) { return LATTICE_CHOOSE(set, kernels)(); }

}  // namespace lattice
