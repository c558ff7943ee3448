// The completion procedure, in batches. Threads reduce a batch against the basis as it stands; one
// thread adds the remainders in a fixed order; threads then find the pairs of the new elements. No
// step depends on which thread ran it, so neither does the result. plain.py gives the reasons
// for the order of the work, and for the leaps.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "common/team.hpp"
#include "completion/agenda.hpp"
#include "completion/pairs.hpp"
#include "completion/reducer.hpp"

LATTICE_BEGIN_TARGET

template <class S>
class Completion {
 public:
  using T = typename S::T;

  Completion(const CompletionJob& job, Monitor& monitor)
      : job_(job),
        monitor_(monitor),
        space_(job.generators.columns, job.roles, job.largest),
        graded_(!has_column(kActive, kBounded)),
        lifting_(has_column(kLifted)),
        basis_(space_, graded_),
        agenda_(least_weight(job)),
        team_(job.threads, monitor) {
    for (int member = 0; member < job.threads; ++member) workers_.emplace_back(*this, member);
  }

  Bytes run() {
    homogeneous_ = graded_ || has_homogeneous_generators();
    monitor_.saved.empty() ? queue_generators() : restore(monitor_.saved);
    while (!is_finished()) {
      const Id first_new = basis_.size();
      // With a grading, the pairs of an element belong to later degrees. So the search for them can
      // wait, up to the end of this degree and turn, until there are enough elements for a sweep.
      for (int batches = 1; work_on_batch() && graded_ && batches < kMostBatches; ++batches)
        if (basis_.size() - first_new >= 2 * batch_size()) break;
      if (!stops_early()) queue_pairs(first_new);
      monitor_.status = {static_cast<double>(batch_.degree), basis_.size() - retired_.size(),
                         agenda_.size()};
      if (monitor_.wants_state) save();
    }
    return result();
  }

 private:
  static constexpr std::size_t kSmallestBatch = 1024, kLargestBatch = 4096;
  static constexpr int kMostBatches = 64;
  static constexpr int kShortestLeap = 64, kSteady = 4, kHeadStart = 12;
  // With a grading a tail is seldom reducible, so a larger basis than this is not searched for it.
  // Only the leads decide which elements are new, and `result` reduces the tails if that is asked.
  static constexpr Id kSearchedForTails = 4096;

  struct Pair {
    Degree degree;
    Id v;
  };

  // An element's place in a line of elements that have replaced each other.
  struct Lineage {
    Id ancestor = 0, length = 0;
  };

  // An element that has left the basis, and the number of elements by then.
  struct Retirement {
    Id id, time;
  };

  // What the arrival of one element implies.
  struct alignas(64) Consequences {
    std::vector<Pair> pairs;
    std::vector<Id> redundant;
    Mask barred;
  };

  struct alignas(64) Worker {
    Worker(Completion& all, int member)
        : scratch(all.space_),
          finder(all.space_, all.basis_),
          reducer(all.space_, all.basis_, all.rules_, all.team_, member) {}
    Scratch<S> scratch;
    PairFinder<S> finder;
    Reducer<S> reducer;
  };

  // Whether some column has the first role, and not the second.
  bool has_column(Role with, int without = 0) const {
    return std::any_of(job_.roles, job_.roles + space_.columns(),
                       [&](int role) { return role & with && !(role & without); });
  }

  static std::int64_t least_weight(const CompletionJob& job) {
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    for (int column = 0; column < job.generators.columns; ++column)
      if (job.roles[column] & kActive) least = std::min(least, job.weights[column]);
    return least;
  }

  // Without a lifted variable, every minimal generator is among the given ones.
  bool stops_early() const { return job_.goal == kMarkov && !lifting_ && generators_left_ == 0; }
  bool is_finished() const { return !agenda_.size() || stops_early(); }

  std::size_t batch_size() const {
    return std::clamp<std::size_t>(graded_ ? basis_.size() / 16 : 0, kSmallestBatch, kLargestBatch);
  }

  // Calls body(worker, first, last) on *tiles*: ranges of items whose queries go through the index
  // together. Several threads get two or more each. No answer depends on the tiles.
  template <class Body>
  void for_tiles(std::size_t items, Body body) {
    const std::size_t shares = job_.threads == 1 ? 1 : 2 * job_.threads;
    const std::size_t rounds = (items + largest_tile() * shares - 1) / (largest_tile() * shares);
    const std::size_t tiles = std::min(rounds * shares, (items + 3) / 4);
    team_.for_each(tiles, 1, [&](int member, std::size_t tile) {
      body(workers_[member], items * tile / tiles, items * (tile + 1) / tiles);
    });
  }

  // The larger the basis, the more queries it takes before two of them open the same block. But
  // each needs memory for a few rows, and without a grading for long lists of elements.
  std::size_t largest_tile() const {
    const int most = std::min(graded_ ? Index::kMostQueries : 64, (1 << 17) / space_.span());
    return std::max<std::size_t>(std::min<std::size_t>(basis_.size() / 32, most), 4);
  }

  T* remainder(std::size_t item) { return &remainders_[item * space_.stride()]; }

  bool within_limits(const T* point) const { return space_.within_limits(point, job_.truncation); }

  void queue_generator(const T* row, Task task) {
    agenda_.push(space_.degree(row, job_.weights) >> (homogeneous_ ? 0 : kHeadStart),
                 job_.goal == kMarkov ? Agenda::kLate : Agenda::kEarly, task);
  }

  bool has_homogeneous_generators() const {
    Aligned<T> row(space_.stride());
    for (Id number = 0; number < job_.generators.rows; ++number) {
      space_.read(job_.generators, number, row.data());
      const Degree degree = space_.degree(row.data(), job_.weights);
      space_.negate(row.data());
      if (degree != space_.degree(row.data(), job_.weights)) return false;
    }
    return true;
  }

  void queue_generators() {
    Aligned<T> row(space_.stride());
    for (Id number = 0; number < job_.generators.rows; ++number) {
      if (number % 1024 == 0) monitor_.poll();
      space_.read(job_.generators, number, row.data());
      if (!space_.orient(row.data()) || !within_limits(row.data())) continue;
      queue_generator(row.data(), {number, kNone});
      ++generators_left_;
    }
  }

  // The state between two batches. If its meaning changes, raise `_STATE_FORMAT` in compiled.py.
  void save() {
    const std::int64_t generators_left = generators_left_;
    State state{basis_.rows(),
                array_of<char>(wanted_.data(), wanted_.size()),
                array_of<Id>(retired_.data(), retired_.size()),
                array_of<Id>(lineages_.data(), lineages_.size()),
                array_of<std::int64_t>(&generators_left, 1),
                array_of<std::int64_t>(barred_.data(), barred_.size())};
    std::vector<Degree> keys;
    agenda_.save(state, keys);
    monitor_.save(state);
  }

  // Elements come and go in their first sequence. So the index answers as it would have done, and
  // the result is that of a run without a break.
  void restore(const State& state) {
    wanted_ = items_of<char>(state[1]);
    retired_ = items_of<Retirement>(state[2]);
    lineages_ = items_of<Lineage>(state[3]);
    generators_left_ = *state[4].row<std::int64_t>(0);
    barred_ = items_of<Mask>(state[5]);
    agenda_.restore(&state[6]);
    Aligned<T> row(space_.stride());
    for (auto next = retired_.begin(); basis_.size() < state[0].rows;) {
      if (basis_.size() % 1024 == 0) monitor_.poll();
      space_.read(state[0], basis_.size(), row.data());
      basis_.add(row.data());
      for (; next != retired_.end() && next->time == basis_.size(); ++next) basis_.retire(next->id);
    }
  }

  // How often the step from `origin` to `u` can be repeated before an entry changes its sign.
  T leap_length(const T* origin, const T* u) const {
    T length = S::kInfinity;
    for (int column = 0; column < space_.columns(); ++column) {
      if (!job_.roles[column] || origin[column] == u[column]) continue;
      const T sign = u[column] > 0 ? 1 : -1, step = sign * (origin[column] - u[column]);
      if (sign * u[column] / std::abs(step) < kSteady) return 0;
      if (step > 0) length = std::min<T>(length, (sign * u[column] - 1) / step);
    }
    return length == S::kInfinity ? 0 : length;
  }

  // Takes all those steps at once. The result is an extra lattice vector, which does no harm.
  void leap(const T* origin, const T* u, T* row) const {
    const Wide length = leap_length(origin, u);
    for (int column = 0; column < space_.stride(); ++column)
      row[column] = space_.checked(u[column] - length * (origin[column] - u[column]));
  }

  // Tells whether more tasks of the same degree and turn wait.
  bool work_on_batch() {
    const bool has_more = agenda_.pop(batch_size(), batch_);
    rules_ = {lifting_ && batch_.turn == Agenda::kEarly,
              !graded_ || basis_.size() <= kSearchedForTails};
    reduce_batch();
    if (job_.truncation.admits) truncate_remainders();
    add_remainders();
    return has_more;
  }

  void start_task(Task task, T* row, Outcome& outcome, Worker& worker) const {
    if (task.v == kNone) {
      space_.read(job_.generators, task.u, row);
    } else if (task.u < task.v) {
      leap(basis_[task.u], basis_[task.v], row);
    } else {
      const T *u = basis_[task.u], *v = basis_[task.v];
      if (rules_.may_defer && space_.tails_meet(u, v, &S::Roles::lifted)) {
        outcome = kDeferred;
        return;
      }
      space_.subtract(u, v, row);
    }
    worker.reducer.start(row, outcome);
  }

  void reduce_batch() {
    const std::size_t size = batch_.tasks.size();
    if (remainders_.size() < size * space_.stride()) remainders_.resize(size * space_.stride());
    outcomes_.resize(size);
    for_tiles(size, [&](Worker& worker, std::size_t first, std::size_t last) {
      for (std::size_t item = first; item < last; ++item)
        if (const Task task = batch_.tasks[item]; task.v != kNone)
          basis_.prefetch(task.u), basis_.prefetch(task.v);
      for (std::size_t item = first; item < last; ++item)
        start_task(batch_.tasks[item], remainder(item), outcomes_[item], worker);
      worker.reducer.finish();
    });
    survivors_.clear();
    for (std::size_t item = 0; item < size; ++item) {
      generators_left_ -= batch_.tasks[item].v == kNone;
      if (outcomes_[item] == kRemainder) survivors_.push_back(item);
      if (outcomes_[item] == kDeferred)
        agenda_.push(batch_.degree, Agenda::kLate, batch_.tasks[item]);
    }
  }

  void truncate_remainders() {
    if (survivors_.empty()) return;
    std::vector<T> rows;
    for (std::size_t item : survivors_)
      rows.insert(rows.end(), remainder(item), remainder(item) + space_.columns());
    std::vector<std::uint8_t> keep(survivors_.size(), 1);
    job_.truncation.sift({rows.data(), keep.size(), space_.columns(), sizeof(T)}, keep.data());
    std::size_t kept = 0;
    for (std::size_t i = 0; i < keep.size(); ++i)
      if (keep[i]) survivors_[kept++] = survivors_[i];
    survivors_.resize(kept);
  }

  // An element of this batch whose lead divides the positive part of `row`, or kNone.
  Id fresh_divisor(const T* row) {
    T* point = workers_[0].scratch.point.data();
    space_.lead(row, point);
    const auto outside = Vector<Mask>{} + ~space_.support(row);
    const Id first = basis_.size() - fresh_;
    for (Id at = 0; at < fresh_; at += kLanes<Mask>)
      for (Mask fits = zero(load(&fresh_supports_[at]) & outside); fits; fits &= fits - 1) {
        const Id offset = at + lowest(fits);
        if (offset < fresh_ && space_.divides(basis_[first + offset], point)) return first + offset;
      }
    return kNone;
  }

  // Finishes a reduction that has not seen the elements of its own batch.
  Outcome catch_up(T* row) {
    Id reducer = fresh_divisor(row);
    if (reducer == kNone) return kRemainder;
    Outcome outcome = workers_[0].reducer.step(row, reducer);
    if (outcome == kRemainder) workers_[0].reducer.start(row, outcome);
    workers_[0].reducer.finish();
    return outcome;
  }

  void add_remainders() {
    if (!graded_) {
      // Low degrees first, since they make the others redundant.
      std::vector<Degree> degrees(batch_.tasks.size());
      for (std::size_t item : survivors_)
        degrees[item] = space_.degree(remainder(item), job_.weights);
      std::stable_sort(survivors_.begin(), survivors_.end(),
                       [&](std::size_t a, std::size_t b) { return degrees[a] < degrees[b]; });
    }
    fresh_ = 0;
    fresh_supports_.resize(padded<Mask>(survivors_.size()));
    for (std::size_t item : survivors_) {
      if (item % 64 == 63) monitor_.poll();
      const Outcome outcome = catch_up(remainder(item));
      if (outcome == kDeferred) agenda_.push(batch_.degree, Agenda::kLate, batch_.tasks[item]);
      if (outcome != kRemainder) continue;
      basis_.add(remainder(item));
      wanted_.push_back(job_.goal != kMarkov || batch_.turn == Agenda::kLate);
      fresh_supports_[fresh_++] = space_.support(remainder(item));
    }
  }

  // Takes an element out of the basis, since the lead of `u` divides its own. A new element is
  // reduced by all earlier ones, so `u` came later, as the order within a Task requires.
  void replace(Id replaced, Id u) {
    wanted_[replaced] = false;
    basis_.retire(replaced);
    retired_.push_back({replaced, basis_.size()});
    queue_generator(basis_[replaced], {u, replaced});
    lineages_.resize(basis_.size());
    const auto [known, length] = lineages_[replaced];
    const Id ancestor = length ? known : replaced;
    if (length >= lineages_[u].length)
      lineages_[u] = {length & (length + 1) ? ancestor : u, length + 1};
    queue_leap(replaced, u);
    if (ancestor != replaced) queue_leap(ancestor, u);
  }

  void queue_leap(Id origin, Id u) {
    if (leap_length(basis_[origin], basis_[u]) < kShortestLeap) return;
    T* row = workers_[0].scratch.row.data();
    leap(basis_[origin], basis_[u], row);
    if (within_limits(row)) queue_generator(row, {origin, u});
  }

  // Without a grading, the degree of the least common multiple says little about the remainder.
  Degree pair_degree(Id u, Id v, const T* lcm, Worker& worker) const {
    if (homogeneous_) return space_.degree(lcm, job_.weights);
    T* difference = worker.scratch.row.data();
    space_.subtract(basis_[u], basis_[v], difference);
    space_.orient(difference);
    return space_.degree(difference, job_.weights);
  }

  void queue_pairs(Id first_new) {
    const std::size_t arrivals = basis_.size() - first_new;
    if (consequences_.size() < arrivals) consequences_.resize(arrivals);
    // The words of the new elements stay zero until all threads are done, so that no pair depends
    // on which tile came first.
    if (graded_) barred_.resize(basis_.size());
    for_tiles(arrivals, [&](Worker& worker, std::size_t first, std::size_t last) {
      for (std::size_t item = first; item < last; ++item) consequences_[item].pairs.clear();
      const Mask* barred = graded_ ? barred_.data() : nullptr;
      worker.finder.find(first_new + first, last - first, barred, [&](Id u, Id v, const T* lcm) {
        if (within_limits(lcm))
          consequences_[u - first_new].pairs.push_back({pair_degree(u, v, lcm, worker), v});
      });
      for (std::size_t item = first; item < last; ++item) {
        Consequences& found = consequences_[item];
        found.redundant.clear();
        if (graded_)
          found.barred = worker.finder.barred(item - first);
        else
          basis_.for_multiples(first_new + item, worker.scratch,
                               [&](Id v) { found.redundant.push_back(v); });
      }
    });
    const Agenda::Turn turn = job_.goal == kMarkov ? Agenda::kEarly : Agenda::kLate;
    for (std::size_t item = 0; item < arrivals; ++item) {
      if (graded_) barred_[first_new + item] = consequences_[item].barred;
      for (const Pair& pair : consequences_[item].pairs)
        agenda_.push(pair.degree, turn, {first_new + static_cast<Id>(item), pair.v});
      for (Id v : consequences_[item].redundant)
        if (wanted_[v]) replace(v, first_new + static_cast<Id>(item));
      // Else each of thousands of lists would keep room for the most pairs that it ever had.
      if (consequences_[item].pairs.capacity() > 16)
        consequences_[item].pairs = std::vector<Pair>();
    }
  }

  Bytes result() {
    std::vector<Id> ids;
    for (Id id = 0; id < basis_.size(); ++id)
      if (wanted_[id]) ids.push_back(id);
    const std::size_t bytes = space_.columns() * sizeof(T);
    Bytes rows(ids.size() * bytes);
    rules_ = {};
    for_tiles(ids.size(), [&](Worker& worker, std::size_t first, std::size_t last) {
      Aligned<T> copies((last - first) * space_.stride());
      std::vector<Outcome> outcomes(last - first, kRemainder);
      for (std::size_t i = 0; i < last - first; ++i) {
        space_.copy(basis_[ids[first + i]], &copies[i * space_.stride()]);
        if (job_.goal == kReduced)
          worker.reducer.start_with_tail(&copies[i * space_.stride()], outcomes[i]);
      }
      worker.reducer.finish();
      for (std::size_t i = 0; i < last - first; ++i) {
        if (outcomes[i] != kRemainder)
          throw std::logic_error("the generators do not generate the lattice ideal");
        std::memcpy(&rows[(first + i) * bytes], &copies[i * space_.stride()], bytes);
      }
    });
    return rows;
  }

  const CompletionJob& job_;
  Monitor& monitor_;
  const S space_;
  const bool graded_, lifting_;
  bool homogeneous_ = true;

  Basis<S> basis_;
  std::vector<char> wanted_;  // whether each element belongs to the result
  std::vector<Retirement> retired_;
  std::vector<Lineage> lineages_;
  std::vector<Mask> barred_;  // as PairFinder defines them, if there is a grading
  Agenda agenda_;
  std::size_t generators_left_ = 0;

  Agenda::Batch batch_;
  Rules rules_;
  Aligned<T> remainders_;
  std::vector<Outcome> outcomes_;
  std::vector<std::size_t> survivors_;
  Id fresh_ = 0;  // the number of elements that this batch has added
  std::vector<Mask> fresh_supports_;
  std::vector<Consequences> consequences_;

  std::vector<Worker> workers_;
  Team team_;
};

LATTICE_END_TARGET
