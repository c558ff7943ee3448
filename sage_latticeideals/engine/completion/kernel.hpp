// What the compiled completion takes and returns. layout.py translates a `Problem` into this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "common/array.hpp"
#include "common/dispatch.hpp"
#include "common/monitor.hpp"

namespace lattice {

// What a column means, as a sum of flags. A vector is oriented when its first nonzero entry in an
// ordering column is positive, or negative if that column is reversed.
enum Role : std::uint8_t {
  kOrdering = 1,
  kReversed = 2,
  kActive = 4,   // must stay nonnegative along a path; the other columns are only carried along
  kBounded = 8,  // criterion 2 applies
  kLifted = 16,  // passive, but minimal generators are wanted as if it were active
};

// Weights and entries are limited so that no weighted degree overflows this.
using Degree = Wide;

enum Goal : int { kGroebner = 0, kReduced = 1, kMarkov = 2 };

// The `limits` and `admits` of a `Problem`.
struct Truncation {
  // Sets keep[i] to 0 for each of the candidates that `admits` rejects.
  void sift(const Array& candidates, std::uint8_t* keep) const {
    if (admits && !admits(context, candidates, keep)) throw Stopped();
  }

  Array limits;  // 64-bit rows: a weight for each column, then a bound on the weighted degree
  bool (*admits)(void* context, const Array& candidates, std::uint8_t* keep) = nullptr;
  void* context = nullptr;
};

// The compiled form of `Problem` in problem.py, which states the contract.
struct CompletionJob {
  Array generators;
  const std::uint8_t* roles = nullptr;
  const std::int64_t* weights = nullptr;
  Truncation truncation;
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

Bytes complete(int instruction_set, const CompletionJob&, Monitor&);

LATTICE_KERNEL(kNormalForms, std::unique_ptr<NormalForms>, index_leads, const Array& basis,
               const std::uint8_t* roles, Monitor&)

}  // namespace lattice
