// One lift of conformally minimal vectors: see `Lift` in problem.py, and `LiftJob` for the parts.
//
// Vectors take turns by increasing norm, and each looks for partners among the earlier ones. Which
// pairs count is decided by the vectors up to that norm alone (see pairs.hpp), so the turns of one
// norm are independent, and threads share them in a way that cannot affect the result.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "common/list.hpp"
#include "common/team.hpp"
#include "graver/kernel.hpp"
#include "graver/known.hpp"
#include "graver/pairs.hpp"

LATTICE_BEGIN_TARGET

template <class T>
class Sums {
 public:
  Sums(const LiftJob& job, Monitor& monitor)
      : job_(job),
        monitor_(monitor),
        known_(job, monitor),
        searches_(job.threads),
        team_(job.threads, monitor) {}

  std::vector<Id> run() {
    for (std::size_t row = 0; row < job_.parts.rows; row += 1 + job_.symmetric) {
      const T* vector = job_.parts.row<T>(row);
      schedule(known_.norm(vector), known_.table().side(vector) != kZero);
    }
    while (!agenda_.empty()) {
      auto next = agenda_.extract(agenda_.begin());
      monitor_.status.degree = static_cast<double>(next.key());
      Id first = known_.enter(next.key(), std::move(next.mapped()), summands_);
      first += restore(known_.table().size() - first);
      while (first < known_.table().size()) {
        first += take_turns(first);
        if (monitor_.wants_state) save();
      }
    }
    return std::move(summands_);
  }

 private:
  using Norm = typename Known<T>::Norm;

  // Up to so many turns pass over the partners together, while a block of them is in the cache.
  static constexpr Id kTile = 128;

  // The state is the summands so far, and the number of turns that are over.
  void save() {
    monitor_.save({{summands_.data(), summands_.size() / 2, 2, sizeof(Id)},
                   array_of<std::size_t>(&taken_, 1)});
  }

  // Takes from a saved state what came of the next turns, and returns how many of them it covers.
  Id restore(std::size_t turns) {
    if (monitor_.saved.empty()) return 0;
    const Array& pairs = monitor_.saved[0];
    while (summands_.size() / 2 < pairs.rows) {
      const Id* pair = pairs.row<Id>(summands_.size() / 2);
      if (known_.position(pair[0]) == kNone) break;
      add_sum(known_.position(pair[0]), known_.position(pair[1]));
    }
    const std::size_t saved = *monitor_.saved[1].row<std::int64_t>(0);
    return finish(std::min(turns, std::max(saved, taken_) - taken_));
  }

  Id finish(Id turns) {
    taken_ += turns;
    monitor_.status.pending -= turns;
    return turns;
  }

  // Gives the next id to a vector, and in a symmetric set the one after it to its negative.
  void schedule(Norm norm, bool has_turn) {
    if (size_ >= kNone - 2) throw std::bad_alloc();
    if (size_ % 4096 == 4094) monitor_.poll();
    agenda_[norm].push_back(size_);
    size_ += 1 + job_.symmetric;
    ++monitor_.status.size;
    monitor_.status.pending += has_turn;
  }

  void add_sum(Id u, Id v) {
    const T *first = known_.table()[u], *second = known_.table()[v];
    const int value = job_.parts.columns - 2;
    schedule(known_.norm(first) + known_.norm(second),
             first[value] + second[value] != first[value + 1] + second[value + 1]);
    for (Id flip = 0; flip <= job_.symmetric; ++flip)
      for (Id summand : {u, v}) summands_.push_back(known_.id(summand) ^ flip);
  }

  // Takes some turns from this position on, and returns their number.
  Id take_turns(Id first) {
    const Id count = std::min<std::size_t>(known_.table().size() - first, kTile * found_.size());
    const Id size = std::max<Id>((count - 1) / found_.size() + 1, kTile / 8);
    const Id tiles = (count - 1) / size + 1;
    team_.for_each(tiles, 1, [&](int member, std::size_t tile) {
      auto& search = searches_[member];
      if (!search) search = std::make_unique<PairSearch<T>>(job_, known_);
      const Id from = tile * size, to = std::min(from + size, count);
      search->run(first + from, first + to, found_[tile], [&] { team_.check(member); });
    });
    for (Id tile = 0; tile < tiles; ++tile)
      for (const auto& [u, v] : found_[tile]) add_sum(u, v);
    return finish(count);
  }

  const LiftJob& job_;
  Monitor& monitor_;
  Known<T> known_;
  std::map<Norm, List<Id>> agenda_;
  Id size_ = 0;            // the ids so far
  std::size_t taken_ = 0;  // the turns so far
  std::vector<Id> summands_;
  std::vector<std::unique_ptr<PairSearch<T>>> searches_;
  std::vector<List<Pair>> found_{job_.threads == 1 ? 1u : 16u * std::min(job_.threads, 64)};
  Team team_;
};

LATTICE_END_TARGET
