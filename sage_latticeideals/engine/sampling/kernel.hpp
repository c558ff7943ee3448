// The inner loop of a Metropolis walk on a fiber. __init__.py describes the chain.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <utility>
#include <vector>

#include "common/monitor.hpp"
#include "sampling/random.hpp"

namespace lattice {

struct Metropolis {
  // Move m has the terms bounds[3m] to bounds[3m + 3]. Those from bounds[3m + 1] on carry no
  // factorial, and those from bounds[3m + 2] on are free.
  const std::int64_t* bounds;
  // A variable and its change, for each term.
  const std::int64_t* terms;
  std::int64_t moves;
  int doublings;
  // The walk stops once an entry is larger. No multiple of a move is, so sums cannot overflow.
  std::int64_t largest;
  // For each move, the logarithm of the factor by which it changes the base measure. This is null
  // if all points are equally likely.
  const double* tilts;
  // For each variable, what a unit below zero takes from the logarithm of the weight. This is null
  // if there are no excursions.
  const double* penalties;
  // An excursion is given up with the chance 1 / patience before each further proposal.
  std::int64_t patience;

  std::int64_t* point;
  std::int64_t size;
  std::int64_t accepted;
  // The proposals that were made outside the fiber.
  std::int64_t outside;

  // Copies the point to the next row of `samples` after every `thin` steps. Returns the number of
  // steps taken, which is below `steps` only if an entry outgrew `largest`.
  std::int64_t run(std::int64_t steps, std::int64_t thin, std::int64_t* samples,
                   const std::uint64_t* seed, Monitor& monitor) {
    if (penalties) return walk<Kind::kRelaxed>(*this, steps, thin, samples, seed, monitor);
    return tilts ? walk<Kind::kWeighted>(*this, steps, thin, samples, seed, monitor)
                 : walk<Kind::kUniform>(*this, steps, thin, samples, seed, monitor);
  }

 private:
  enum class Kind { kUniform, kWeighted, kRelaxed };

  static constexpr std::int64_t kStepsBetweenPolls = 1 << 12;

  struct Move {
    const std::int64_t *first, *uncounted, *free, *last;
    std::uint64_t number;
  };

  Move draw(RandomBits& random) const {
    const std::uint64_t number = random.below(moves);
    const std::int64_t* at = bounds + 3 * number;
    const Move move{terms + 2 * at[0], terms + 2 * at[1], terms + 2 * at[2], terms + 2 * at[3],
                    number};
    __builtin_prefetch(move.first);
    __builtin_prefetch(move.last);
    return move;
  }

  std::int64_t draw_multiple(RandomBits& random) const {
    const std::uint64_t bits = random.next();
    const std::uint64_t mask =
        doublings ? (std::uint64_t{1} << random.below(doublings + 1)) - 1 : 0;
    return (1 + static_cast<std::int64_t>(bits & mask)) *
           (1 - 2 * static_cast<std::int64_t>(bits >> 63));
  }

  // `chain` is a copy of this object: the compiler knows that writing to the point leaves it alone.
  template <Kind kKind>
  std::int64_t walk(Metropolis chain, std::int64_t steps, std::int64_t thin, std::int64_t* samples,
                    const std::uint64_t* seed, Monitor& monitor) {
    static const LogFactorials logs;
    RandomBits random(seed);
    std::vector<std::int64_t> home(kKind == Kind::kRelaxed ? size : 0);
    std::int64_t done = 0, wait = thin;
    bool outgrown = false;
    Move next = chain.draw(random);
    while (done < steps && !outgrown) {
      // Drawing a step ahead hides the wait for memory.
      const Move move = std::exchange(next, chain.draw(random));
      if constexpr (kKind == Kind::kRelaxed) {
        chain.accepted += chain.excursion(move, random, logs, home, outgrown, monitor);
      } else {
        chain.accepted += chain.step<kKind == Kind::kWeighted>(move, random, logs, outgrown);
      }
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
    outside = chain.outside;
    return done;
  }

  [[gnu::always_inline]] void add(Move move, std::int64_t times, bool& outgrown) {
    for (const std::int64_t* term = move.first; term != move.last; term += 2) {
      outgrown |= std::abs(point[term[0]] += times * term[1]) > largest;
    }
  }

  // Whether a step is accepted cannot be predicted, so the verdict is used as a mask, not a branch.
  template <bool kWeighted>
  [[gnu::always_inline]] bool step(Move move, RandomBits& random, const LogFactorials& logs,
                                   bool& outgrown) {
    const std::int64_t times = draw_multiple(random);
    const std::int64_t* term = move.first;
    std::int64_t signs = 0;
    double gain = 0;
    if constexpr (kWeighted) {
      gain = static_cast<double>(times) * tilts[move.number];
      for (; term != move.uncounted; term += 2) {
        const std::int64_t before = point[term[0]], after = before + times * term[1];
        signs |= after;
        gain += logs.ratio(before, after & ~(after >> 63));
      }
    }
    for (; term != move.free; term += 2) signs |= point[term[0]] + times * term[1];
    bool accept = signs >= 0;
    if constexpr (kWeighted) accept &= std::log(random.fraction()) < gain;
    add(move, times & -static_cast<std::int64_t>(accept), outgrown);
    return accept;
  }

  // Walks until the point is in the fiber again, or gives up and goes back. Tells whether the point
  // is another one now. Every constrained variable carries a factorial.
  [[gnu::always_inline]] bool excursion(Move move, RandomBits& random, const LogFactorials& logs,
                                        std::vector<std::int64_t>& home, bool& outgrown,
                                        Monitor& monitor) {
    std::int64_t debt = 0;  // the sum of the negative entries
    do {
      const std::int64_t times = draw_multiple(random);
      std::int64_t change = 0;
      double gain = static_cast<double>(times) * tilts[move.number];
      for (const std::int64_t* term = move.first; term != move.uncounted; term += 2) {
        const std::int64_t before = point[term[0]], after = before + times * term[1];
        const std::int64_t owed = before & (before >> 63), owing = after & (after >> 63);
        change += owing - owed;
        gain += logs.ratio(before - owed, after - owing) +
                penalties[term[0]] * static_cast<double>(owing - owed);
      }
      const bool accept = std::log(random.fraction()) < gain, is_first = !debt;
      if (accept) {
        if (is_first && change) std::copy_n(point, size, home.begin());
        add(move, times, outgrown);
        debt += change;
      }
      if (!debt) return is_first ? accept : !std::equal(home.begin(), home.end(), point);
      move = draw(random);
      if (++outside % kStepsBetweenPolls == 0) monitor.poll();
    } while (!outgrown && random.below(patience));
    std::copy(home.begin(), home.end(), point);
    return false;
  }
};

}  // namespace lattice
