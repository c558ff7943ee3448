// One lift of conformally minimal vectors: see `Lift` in sums.py, and `LiftJob` for the parts.
//
// There is no loop over all pairs. If u + v is above a known vector w, then so is u + v' for every
// v' that covers the excess of w over u, and a few bitmaps strike all those v' at once.
#pragma once

#include <algorithm>
#include <cstring>
#include <limits>
#include <map>
#include <new>
#include <utility>
#include <vector>

#include "graver.hpp"
#include "index.hpp"
#include "partners.hpp"
#include "team.hpp"

LATTICE_BEGIN_TARGET

template <class T>
class Sums {
 public:
  Sums(const LiftJob& job, Monitor& monitor)
      : job_(job),
        monitor_(monitor),
        value_(job.parts.columns - 2),
        span_(padded<Level>(job.parts.columns)),
        index_(span_),
        sides_{Partners(span_), Partners(span_)},
        team_(job.threads, monitor),
        scratch_(job.threads) {}

  std::vector<Id> run() {
    read_given();
    while (!agenda_.empty()) {
      const Norm norm = agenda_.begin()->first;
      Stage stage = std::move(agenda_.begin()->second);
      agenda_.erase(agenda_.begin());
      monitor_.status.degree = static_cast<double>(norm);
      accept_minimal(stage, norm);
      pair_up(stage.vectors);
    }
    return std::move(summands_);
  }

 private:
  __extension__ typedef __int128 Norm;
  static constexpr T kLargest = std::numeric_limits<T>::max() / 2;
  static constexpr Id kNone = std::numeric_limits<Id>::max();

  struct Pair {
    Id first, second;
  };

  // The known vectors of one norm, and the pairs whose sums have it.
  struct Stage {
    std::vector<Id> vectors;
    std::vector<Pair> pairs;
  };

  struct alignas(64) Scratch {
    Aligned<T> sum;
    Aligned<Level> levels, ceiling;
    Exclusions exclusions;
  };

  const T* parts(Id id) const { return &parts_[std::size_t{id} * span_]; }

  // 0 if the new column is positive, 1 if it is negative, and -1 if it is zero.
  int side(Id id) const { return parts(id)[value_] ? 0 : parts(id)[value_ + 1] ? 1 : -1; }

  Scratch& scratch(int member) {
    Scratch& own = scratch_[member];
    if (own.sum.empty()) own.sum.resize(span_), own.levels.resize(span_), own.ceiling.resize(span_);
    return own;
  }

  void read_given() {
    const int columns = job_.parts.columns;
    Scratch& own = scratch(0);
    // The index is quickest, and its answers strike the most, if short vectors come first.
    for (std::size_t row = 0; row < job_.parts.rows; ++row) {
      if (row % 256 == 0) monitor_.poll();
      std::copy_n(static_cast<const T*>(job_.parts.data) + row * columns, columns, own.sum.data());
      Norm norm = 0;
      for (int part = 0; part < value_; ++part) norm += own.sum[part];
      const Id id = append(own, norm);
      if (side(id) >= 0) agenda_[norm].vectors.push_back(id);
    }
  }

  Id append(Scratch& own, Norm norm) {
    if (norms_.size() >= kNone) throw std::bad_alloc();
    parts_.insert(parts_.end(), own.sum.begin(), own.sum.end());
    index_.add(signature(own));
    norms_.push_back(norm);
    monitor_.status.size = norms_.size() >> job_.symmetric;
    return static_cast<Id>(norms_.size() - 1);
  }

  void add_up(Pair pair, T* sum) const {
    const T *u = parts(pair.first), *v = parts(pair.second);
    for (int at = 0; at < span_; at += kLanes<T>) {
      Vector<T> total = load(u + at) + load(v + at);
      store(sum + at, total);
    }
    const T cancelled = std::min(sum[value_], sum[value_ + 1]);
    sum[value_] -= cancelled, sum[value_ + 1] -= cancelled;
  }

  const Level* signature(Scratch& own) const {
    if constexpr (sizeof(T) == 1) return own.sum.data();
    for (int part = 0; part < value_ + 2; ++part) own.levels[part] = level_of(own.sum[part]);
    return own.levels.data();
  }

  // A known vector below the sum, or kNone.
  Id reducer(Scratch& own) const {
    Id found = kNone;
    index_.any_below(signature(own), [&](Id id) {
      if constexpr (sizeof(T) > 1)
        for (int at = 0; at < span_; at += kLanes<T>)
          if (greater(load(parts(id) + at), load(&own.sum[at]))) return false;
      found = id;
      return true;
    });
    return found;
  }

  // Sums of one norm are below each other only if they are equal, so they are tested side by side.
  void accept_minimal(Stage& stage, Norm norm) {
    monitor_.status.pending -= stage.pairs.size();
    remove_repeats(stage.pairs);
    team_.for_each(stage.pairs.size(), 64, [&](int member, std::size_t item) {
      Scratch& own = scratch(member);
      add_up(stage.pairs[item], own.sum.data());
      if (reducer(own) != kNone) stage.pairs[item].first = kNone;
    });
    Scratch& own = scratch(0);
    for (Pair pair : stage.pairs) {
      if (pair.first == kNone) continue;
      if (norms_.size() % 256 < 2) monitor_.poll();
      for (Id flip = 0; flip <= job_.symmetric; ++flip) {
        add_up({pair.first ^ flip, pair.second ^ flip}, own.sum.data());
        if (*std::max_element(own.sum.begin(), own.sum.end()) > kLargest) throw Overflow();
        stage.vectors.push_back(append(own, norm));
        summands_.insert(summands_.end(), {pair.first ^ flip, pair.second ^ flip});
      }
    }
  }

  // Keeps the first pair for each sum, up to sign if the set is symmetric.
  void remove_repeats(std::vector<Pair>& pairs) {
    std::size_t slots = 4, kept = 0;
    while (slots < 2 * pairs.size()) slots *= 2;
    std::vector<std::pair<std::uint64_t, Pair>> table(slots, {0, {kNone, kNone}});
    Aligned<T> sum(span_), other(span_);
    const std::size_t bytes = span_ * sizeof(T);
    for (std::size_t item = 0; item < pairs.size(); ++item) {
      if (item % 1024 == 0) monitor_.poll();
      Pair pair = pairs[item];
      add_up(pair, sum.data());
      if (job_.symmetric) {
        const Pair opposite{pair.first ^ 1, pair.second ^ 1};
        add_up(opposite, other.data());
        if (std::memcmp(other.data(), sum.data(), bytes) < 0) pair = opposite, sum.swap(other);
      }
      const std::uint64_t key = hash(sum.data());
      for (std::size_t slot = key & (slots - 1);; slot = (slot + 1) & (slots - 1)) {
        if (table[slot].second.first == kNone) {
          table[slot] = {key, pairs[kept++] = pair};
          break;
        }
        if (table[slot].first != key) continue;
        add_up(table[slot].second, other.data());
        if (std::memcmp(other.data(), sum.data(), bytes) == 0) break;
      }
    }
    pairs.resize(kept);
  }

  std::uint64_t hash(const T* sum) const {
    std::uint64_t key = 0, word;
    for (int at = 0; at < value_ + 2; at += sizeof word / sizeof(T)) {
      std::memcpy(&word, sum + at, sizeof word);
      key = (key ^ word) * 0x9e3779b97f4a7c15;
      key ^= key >> 32;
    }
    return key;
  }

  // Pairs each vector with those before it on the other side.
  void pair_up(const std::vector<Id>& vectors) {
    std::vector<std::pair<Id, std::size_t>> tasks;
    for (Id id : vectors) {
      const int own = side(id);
      if (own < 0) continue;
      if (tasks.size() % 256 == 0) monitor_.poll();
      // The pairs of -u are the negatives of those of u.
      if (job_.symmetric && own == 0) {
        tasks.emplace_back(id, sides_[1].size());
        continue;
      }
      if (!job_.symmetric) tasks.emplace_back(id, sides_[1 - own].size());
      sides_[own].add(id, index_.signature(id));
    }
    constexpr std::size_t kBatch = 4096;
    std::vector<std::vector<Id>> found(std::min(tasks.size(), kBatch));
    for (std::size_t first = 0; first < tasks.size(); first += kBatch) {
      const std::size_t count = std::min(tasks.size() - first, kBatch);
      team_.for_each(count, 4, [&](int member, std::size_t item) {
        find_partners(tasks[first + item].first, tasks[first + item].second, member, found[item]);
      });
      for (std::size_t item = 0; item < count; ++item) {
        const Id u = tasks[first + item].first;
        for (Id v : found[item]) agenda_[norms_[u] + norms_[v]].pairs.push_back({u, v});
        monitor_.status.pending += found[item].size();
      }
    }
  }

  // Finds the partners of u, among the first `count`, whose sum with it may still be minimal.
  void find_partners(Id u, std::size_t count, int member, std::vector<Id>& found) {
    found.clear();
    Scratch& own = scratch(member);
    own.exclusions.clear();
    set_ceiling(parts(u), own.ceiling.data());
    unsigned visits = 0;
    sides_[1 - side(u)].for_each(count, own.ceiling.data(), own.exclusions, [&](Id v) {
      if (++visits % 64 == 0) team_.check(member);
      add_up({u, v}, own.sum.data());
      if (!within_caps(own.sum.data())) return false;
      const Id w = reducer(own);
      if (w == kNone)
        found.push_back(v);
      else
        exclude(u, parts(w), own);
      return w != kNone;
    });
  }

  // A partner must not cancel anything on the active columns, nor pass a cap.
  void set_ceiling(const T* u, Level* ceiling) const {
    std::fill_n(ceiling, span_, kTopLevel);
    const int half = job_.signed_columns;
    for (int part = 0; part < half; ++part) {
      if (u[part]) ceiling[part + half] = 0;
      if (u[part + half]) ceiling[part] = 0;
    }
    for (int part = 2 * half; part < value_; ++part)
      if (job_.caps[part] >= 0)
        ceiling[part] = level_of<T>(std::min<std::int64_t>(job_.caps[part] - u[part], kLargest));
  }

  // Levels are exact in one byte, so there the ceiling has decided this.
  bool within_caps(const T* sum) const {
    if constexpr (sizeof(T) > 1)
      for (int part = 2 * job_.signed_columns; part < value_; ++part)
        if (job_.caps[part] >= 0 && sum[part] > job_.caps[part]) return false;
    return true;
  }

  // Rules out partners whose sum with u is surely above w. Levels are monotone, so one that is
  // higher than the level of x belongs to a number that is greater than x.
  void exclude(Id id, const T* w, Scratch& own) const {
    const T* u = parts(id);
    int needs = 0, last = 0;
    for (int at = 0; at < value_; at += kLanes<T>)
      for (Mask excess = greater(load(w + at), load(u + at)); excess; excess &= excess - 1) {
        const int part = at + lowest(excess);
        if (part >= value_) break;
        own.exclusions.above(part, level_of<T>(w[part] - u[part] - 1));
        ++needs, last = part;
      }
    const int mine = value_ + side(id), theirs = value_ + 1 - side(id);
    if (w[theirs]) own.exclusions.above(theirs, level_of<T>(u[mine] + w[theirs] - 1));
    if (w[mine]) own.exclusions.up_to(theirs, level_of<T>(u[mine] - w[mine] + 1) - 1);
    own.exclusions.close();
    if (needs == 1 && !w[mine] && !w[theirs])
      own.ceiling[last] = std::min(own.ceiling[last], level_of<T>(w[last] - u[last] - 1));
  }

  const LiftJob& job_;
  Monitor& monitor_;
  const int value_;  // the first of the two parts of the new column
  const int span_;
  Aligned<T> parts_;
  std::vector<Norm> norms_;
  std::vector<Id> summands_;
  Index index_;
  Partners sides_[2];
  std::map<Norm, Stage> agenda_;
  Team team_;
  std::vector<Scratch> scratch_;
};

LATTICE_END_TARGET
