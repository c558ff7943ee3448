// One lift of conformally minimal vectors: see `Lift` in problem.py, and `LiftJob` for the parts.
//
// Vectors take turns by increasing norm, and each looks for partners among those before it. A sum
// that is not minimal is above a vector of at most half its norm, and all those are known by then.
//
// There is no loop over all pairs. If u + v is above a known vector w, then so is u + v' for every
// v' that covers the excess of w over u, and a few bitmaps strike all those v' at once.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "common/index.hpp"
#include "common/team.hpp"
#include "graver/kernel.hpp"
#include "graver/partners.hpp"
#include "graver/parts.hpp"

LATTICE_BEGIN_TARGET

// The last reducers that a thread had to look up. They answer most of its queries, from the cache.
class Recent {
 public:
  explicit Recent(int span) : span_(span), older_(span), newer_(span) {}

  void add(Id id, const Level* signature) {
    if (newer_.full()) older_ = std::exchange(newer_, Block(span_));
    newer_.add(id, signature);
  }

  template <class Visit>
  bool any_below(const Level* signature, Visit visit) const {
    for (const Block* block : {&older_, &newer_})
      if (block->below(signature).any([&](int slot) { return visit(block->id(slot)); }))
        return true;
    return false;
  }

 private:
  int span_;
  Block older_, newer_;
};

template <class T>
class Sums {
 public:
  Sums(const LiftJob& job, Monitor& monitor)
      : job_(job),
        monitor_(monitor),
        value_(job.parts.columns - 2),
        parts_(job.parts.columns),
        index_(padded<Level>(job.parts.columns)),
        sides_{Partners(job.parts.columns), Partners(job.parts.columns)},
        team_(job.threads, monitor),
        scratch_(job.threads) {}

  std::vector<Id> run() {
    for (std::size_t row = 0; row < job_.parts.rows; ++row) {
      if (row % 1024 == 0) monitor_.poll();
      parts_.add_given(job_.parts.row<T>(row));
      schedule_newest();
    }
    if (!monitor_.saved.empty()) restore(monitor_.saved);
    while (!agenda_.empty()) {
      monitor_.status.degree = static_cast<double>(agenda_.begin()->first);
      const std::vector<Turn> turns = enter(agenda_.extract(agenda_.begin()).mapped());
      const std::size_t done = std::min(turns.size(), std::max(taken_before_, taken_) - taken_);
      taken_ += done;
      monitor_.status.pending -= done;
      for (std::size_t first = done; first < turns.size(); first += batch_) {
        take(&turns[first], std::min(turns.size() - first, batch_));
        if (monitor_.wants_state) save();
      }
    }
    return std::move(summands_);
  }

 private:
  // So many turns pass over the partners together, while a block of them is in the cache.
  static constexpr std::size_t kTile = 16;

  // A vector, and the number of those before it on the other side.
  struct Turn {
    Id id;
    std::size_t partners;
  };

  struct alignas(64) Scratch {
    explicit Scratch(int columns)
        : sum(padded<T>(columns)), levels(padded<Level>(columns)), recent(padded<Level>(columns)) {}

    Aligned<T> sum;
    Aligned<Level> levels;
    Recent recent;
    std::vector<Row> family;
    Exclusions exclusions[kTile];
  };

  // The state is that of plain.py: the summands so far, and the number of turns that are over.
  void save() {
    monitor_.save({{summands_.data(), summands_.size() / 2, 2, sizeof(Id)},
                   array_of<std::size_t>(&taken_, 1)});
  }

  void restore(const State& state) {
    for (std::size_t row = 0; row < state[0].rows; ++row) {
      if (row % 1024 == 0) monitor_.poll();
      add_sum(state[0].row<Id>(row)[0], state[0].row<Id>(row)[1]);
    }
    taken_before_ = *state[1].row<std::int64_t>(0);
  }

  void add_sum(Id u, Id v) {
    parts_.add_sum(u, v);
    summands_.insert(summands_.end(), {u, v});
    schedule_newest();
  }

  // 0 if the new column is positive, 1 if it is negative, and -1 if it is zero.
  int side(Id id) const { return parts_[id][value_] ? 0 : parts_[id][value_ + 1] ? 1 : -1; }

  Scratch& scratch(int member) {
    if (!scratch_[member]) scratch_[member] = std::make_unique<Scratch>(job_.parts.columns);
    return *scratch_[member];
  }

  const Level* signature(const T* parts, Scratch& own) const {
    if constexpr (sizeof(T) == 1) return parts;
    for (int part = 0; part < value_ + 2; ++part) own.levels[part] = level_of(parts[part]);
    return own.levels.data();
  }

  void schedule_newest() {
    const Id id = parts_.size() - 1;
    Wide norm = 0;
    for (int part = 0; part < value_; ++part) norm += parts_[id][part];
    agenda_[norm].push_back(id);
    monitor_.status.size = parts_.size() >> job_.symmetric;
    monitor_.status.pending += has_turn(id);
  }

  // In a symmetric set, the sums with -u are the negatives of those with u.
  bool has_turn(Id id) const { return job_.symmetric ? side(id) == 0 : side(id) >= 0; }

  // Makes the vectors of one norm available as reducers and partners, and returns their turns.
  std::vector<Turn> enter(const std::vector<Id>& vectors) {
    std::vector<Turn> turns;
    Scratch& own = scratch(0);
    for (Id id : vectors) {
      if (indexed_.size() % 256 == 0) monitor_.poll();
      const Level* levels = signature(parts_[id], own);
      index_.add(levels);
      indexed_.push_back(id);
      if (has_turn(id)) turns.push_back({id, sides_[1 - side(id)].size()});
      if (side(id) >= (job_.symmetric ? 1 : 0)) sides_[side(id)].add(id, levels);
    }
    return turns;
  }

  void take(const Turn* turns, std::size_t count) {
    team_.for_each((count + kTile - 1) / kTile, 1, [&](int member, std::size_t tile) {
      const std::size_t first = tile * kTile;
      find_partners(turns + first, std::min(count - first, kTile), &found_[first], member);
    });
    T* sum = scratch(0).sum.data();
    for (std::size_t turn = 0; turn < count; ++turn)
      for (Id v : found_[turn]) {
        const Id u = turns[turn].id;
        parts_.add_up(u, v, sum);
        if (parts_.has_sum(u, v, sum)) continue;
        if (parts_.size() % 1024 < 2) monitor_.poll();
        for (Id flip = 0; flip <= job_.symmetric; ++flip) add_sum(u ^ flip, v ^ flip);
      }
    monitor_.status.pending -= count;
    taken_ += count;
  }

  // Finds for each turn the partners with which it has a minimal sum that is not yet known.
  void find_partners(const Turn* turns, std::size_t count, std::vector<Id>* found, int member) {
    Scratch& own = scratch(member);
    std::size_t end = 0, visits = 0;
    for (std::size_t turn = 0; turn < count; ++turn) {
      found[turn].clear();
      exclude_misfits(turns[turn].id, own.exclusions[turn]);
      end = std::max(end, turns[turn].partners);
    }
    for (std::size_t first = 0; first < end; first += kBlockSize) {
      team_.check(member);
      for (std::size_t turn = 0; turn < count; ++turn) {
        const Id u = turns[turn].id;
        const auto visit = [&](Id v) -> const std::vector<Row>& {
          if (++visits % 64 == 0) team_.check(member);
          if (is_new_and_minimal(u, v, own)) found[turn].push_back(v);
          return own.family;
        };
        if (first < turns[turn].partners)
          sides_[1 - side(u)].sweep(first, turns[turn].partners, own.exclusions[turn], visit);
      }
    }
  }

  // If the sum is above a known vector, this leaves the family of partners that share its fate.
  bool is_new_and_minimal(Id u, Id v, Scratch& own) const {
    own.family.clear();
    const T* sum = own.sum.data();
    parts_.add_up(u, v, own.sum.data());
    if (!within_caps(sum)) return false;
    const Level* levels = signature(sum, own);
    Id position;
    const auto reduces = [&](Id candidate) {
      return is_below(indexed_[position = candidate], sum);
    };
    if (!own.recent.any_below(levels, reduces)) {
      if (parts_.has_sum(u, v, sum)) return false;
      if (!index_.any_below(levels, reduces)) return true;
      own.recent.add(position, index_.signature(position));
    }
    describe_family(u, parts_[indexed_[position]], own.family);
    return false;
  }

  // For a vector whose signature is below that of the sum. Levels are exact in one byte.
  bool is_below(Id w, const T* sum) const {
    return sizeof(T) == 1 || nowhere_greater(parts_[w], sum, parts_.stride());
  }

  // A partner must not cancel anything on the active columns, nor pass a cap.
  void exclude_misfits(Id id, Exclusions& exclusions) const {
    const T* u = parts_[id];
    const Partners& partners = sides_[1 - side(id)];
    const int half = job_.signed_columns;
    exclusions.clear();
    for (int part = 0; part < half; ++part)
      if (u[part] || u[part + half])
        exclusions.add(partners.above(u[part] ? part + half : part, 0));
    for (int part = 0; part < value_; ++part)
      if (const std::int64_t room = job_.caps[part] - u[part];
          u[part] && room >= 0 && room < parts_.kLargest)
        exclusions.add(partners.above(part, level_of<T>(room)));
  }

  // Levels are exact in one byte, so there no misfit gets this far.
  bool within_caps(const T* sum) const {
    if constexpr (sizeof(T) > 1)
      for (int part = 0; part < value_; ++part)
        if (job_.caps[part] >= 0 && sum[part] > job_.caps[part]) return false;
    return true;
  }

  // The partners whose sum with u is surely above w. Levels are monotone, so one that is higher
  // than the level of x belongs to a number that is greater than x.
  void describe_family(Id id, const T* w, std::vector<Row>& family) const {
    const T* u = parts_[id];
    const Partners& partners = sides_[1 - side(id)];
    const int mine = value_ + side(id), theirs = value_ + 1 - side(id);
    family.push_back(w[mine] ? partners.above(theirs, level_of<T>(u[mine] - w[mine] + 1) - 1)
                             : kNobody);
    if (w[theirs]) family.push_back(partners.above(theirs, level_of<T>(u[mine] + w[theirs] - 1)));
    for (int at = 0; at < value_; at += kLanes<T>)
      for (Mask excess = greater(load(w + at), load(u + at)); excess; excess &= excess - 1)
        if (const int part = at + lowest(excess); part < value_)
          family.push_back(partners.above(part, level_of<T>(w[part] - u[part] - 1)));
    if (family.size() == 1) family.push_back(kEverybody);
  }

  const LiftJob& job_;
  Monitor& monitor_;
  const int value_;  // the first of the two parts of the new column
  PartsTable<T> parts_;
  std::map<Wide, std::vector<Id>> agenda_;
  Index index_;
  std::vector<Id> indexed_;
  Partners sides_[2];
  Team team_;
  std::vector<std::unique_ptr<Scratch>> scratch_;

  // Turns in one batch do not see each other's sums, so a larger batch tests more of them twice.
  const std::size_t batch_ = job_.threads == 1 ? kTile : 16 * kTile * std::min(job_.threads, 64);
  std::vector<std::vector<Id>> found_ = std::vector<std::vector<Id>>(batch_);
  std::vector<Id> summands_;
  std::size_t taken_ = 0, taken_before_ = 0;  // the turns so far, and those of an earlier run
};

LATTICE_END_TARGET
