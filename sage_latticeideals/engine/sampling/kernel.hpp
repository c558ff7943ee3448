// The inner loop of a Metropolis walk on a fiber. __init__.py describes the chain.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <utility>

#include "common/monitor.hpp"

namespace lattice {

// The generator xoshiro256** of Blackman and Vigna.
class RandomBits {
 public:
  explicit RandomBits(const std::uint64_t* seed) { std::copy_n(seed, 4, state_.begin()); }

  std::uint64_t next() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = rotated(b * 5, 7) * 9, shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotated(d, 45);
    return result;
  }

  std::uint64_t below(std::uint64_t bound) {
    return static_cast<std::uint64_t>((static_cast<unsigned __int128>(next()) * bound) >> 64);
  }

  // Uniform on [0, 1).
  double fraction() {
    return static_cast<double>(static_cast<std::int64_t>(next() >> 11)) * 0x1p-53;
  }

 private:
  static std::uint64_t rotated(std::uint64_t x, int by) { return (x << by) | (x >> (64 - by)); }

  std::array<std::uint64_t, 4> state_;
};

class LogFactorials {
 public:
  LogFactorials() {
    long double sum = 0;
    for (std::int64_t n = 0; n < kTabulated; ++n) {
      table_[n] = static_cast<double>(sum);
      sum += std::log(static_cast<long double>(n + 1));
    }
  }

  // Returns log(x! / y!).
  double ratio(std::int64_t x, std::int64_t y) const {
    if ((x | y) < kTabulated) return table_[x] - table_[y];
    if (std::min(x, y) < kTabulated) return single(x) - single(y);
    // The difference of two Stirling series, arranged so that their large terms never appear.
    const double a = static_cast<double>(x), b = static_cast<double>(y);
    const double gap = static_cast<double>(x - y);
    return (b + 0.5) * std::log1p(gap / b) + gap * (std::log(a) - 1 - 1 / (12 * a * b));
  }

 private:
  static constexpr std::int64_t kTabulated = 1 << 12;
  static constexpr double kLogRootTwoPi = 0.9189385332046728;

  double single(std::int64_t n) const {
    if (n < kTabulated) return table_[n];
    const double x = static_cast<double>(n);
    return (x + 0.5) * std::log(x) - x + kLogRootTwoPi + 1 / (12 * x);
  }

  std::array<double, kTabulated> table_;
};

struct Metropolis {
  // Move m has the terms bounds[2m] to bounds[2m + 2]. Those from bounds[2m + 1] on are free.
  const std::int64_t* bounds;
  // A variable and its change, for each term.
  const std::int64_t* terms;
  std::int64_t moves;
  int doublings;
  // The walk stops once an entry is larger. No multiple of a move is, so sums cannot overflow.
  std::int64_t largest;
  bool hypergeometric;

  std::int64_t* point;
  std::int64_t size;
  std::int64_t accepted;

  // Copies the point to the next row of `samples` after every `thin` steps. Returns the number of
  // steps taken, which is below `steps` only if an entry outgrew `largest`.
  std::int64_t run(std::int64_t steps, std::int64_t thin, std::int64_t* samples,
                   const std::uint64_t* seed, Monitor& monitor) {
    return hypergeometric ? walk<true>(*this, steps, thin, samples, seed, monitor)
                          : walk<false>(*this, steps, thin, samples, seed, monitor);
  }

 private:
  static constexpr std::int64_t kStepsBetweenPolls = 1 << 12;

  struct Move {
    const std::int64_t *first, *free, *last;
  };

  Move draw(RandomBits& random) const {
    const std::int64_t* at = bounds + 2 * random.below(moves);
    const Move move{terms + 2 * at[0], terms + 2 * at[1], terms + 2 * at[2]};
    __builtin_prefetch(move.first);
    __builtin_prefetch(move.last);
    return move;
  }

  // `chain` is a copy of this object: the compiler knows that writing to the point leaves it alone.
  template <bool kHypergeometric>
  std::int64_t walk(Metropolis chain, std::int64_t steps, std::int64_t thin, std::int64_t* samples,
                    const std::uint64_t* seed, Monitor& monitor) {
    static const LogFactorials logs;
    RandomBits random(seed);
    std::int64_t done = 0, wait = thin;
    bool outgrown = false;
    Move next = chain.draw(random);
    while (done < steps && !outgrown) {
      // Drawing a step ahead hides the wait for memory.
      const Move move = std::exchange(next, chain.draw(random));
      chain.accepted += chain.step<kHypergeometric>(move, random, logs, outgrown);
      if (--wait == 0) {
        samples = std::copy_n(chain.point, chain.size, samples);
        wait = thin;
      }
      if (++done % kStepsBetweenPolls == 0) {
        monitor.status.size = static_cast<std::size_t>(done);
        monitor.poll();
      }
    }
    accepted = chain.accepted;
    return done;
  }

  // Whether a step is accepted cannot be predicted, so the verdict is used as a mask, not a branch.
  template <bool kHypergeometric>
  [[gnu::always_inline]] bool step(Move move, RandomBits& random, const LogFactorials& logs,
                                   bool& outgrown) {
    const auto [first, free, last] = move;
    const std::uint64_t bits = random.next();
    const std::uint64_t mask =
        doublings ? (std::uint64_t{1} << random.below(doublings + 1)) - 1 : 0;
    const std::int64_t times = (1 + static_cast<std::int64_t>(bits & mask)) *
                               (1 - 2 * static_cast<std::int64_t>(bits >> 63));

    std::int64_t signs = 0;
    double gain = 0;
    for (const std::int64_t* term = first; term != free; term += 2) {
      const std::int64_t before = point[term[0]], after = before + times * term[1];
      signs |= after;
      if constexpr (kHypergeometric) gain += logs.ratio(before, after & ~(after >> 63));
    }
    bool accept = signs >= 0;
    if constexpr (kHypergeometric) accept &= std::log(random.fraction()) < gain;

    const std::int64_t taken = times & -static_cast<std::int64_t>(accept);
    for (const std::int64_t* term = first; term != last; term += 2) {
      outgrown |= std::abs(point[term[0]] += taken * term[1]) > largest;
    }
    return accept;
  }
};

}  // namespace lattice
