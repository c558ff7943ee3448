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

LATTICE_BEGIN_TARGET

template <class S>
class Completion {
 public:
  using T = typename S::T;

  Completion(const CompletionJob& job, Monitor& monitor)
      : job_(job),
        monitor_(monitor),
        space_(job.generators.columns, job.roles, job.largest),
        basis_(space_),
        agenda_(least_weight(job)),
        team_(job.threads, monitor) {
    for (int column = 0; column < space_.columns(); ++column) {
      if ((job.roles[column] & kActive) && !(job.roles[column] & kBounded)) graded_ = false;
      if (job.roles[column] & kLifted) lifting_ = true;
    }
    for (int member = 0; member < job.threads; ++member) workers_.emplace_back(space_, basis_);
  }

  Bytes run() {
    homogeneous_ = graded_ || has_homogeneous_generators();
    monitor_.saved.empty() ? queue_generators() : restore(monitor_.saved);
    // Without a lifted variable, every minimal generator is among the given ones.
    const bool stop_early = job_.goal == kMarkov && !lifting_;
    while (agenda_.size() && !(stop_early && generators_left_ == 0)) {
      agenda_.pop(kBatchSize, batch_);
      const Id first_new = basis_.size();
      reduce_batch();
      if (job_.truncation.admits) truncate_remainders();
      add_remainders();
      queue_pairs(first_new);
      monitor_.status = {static_cast<double>(batch_.degree), basis_.size() - retired_.size(),
                         agenda_.size()};
      if (monitor_.wants_state) save();
    }
    return result();
  }

 private:
  static constexpr std::size_t kBatchSize = 1024;
  static constexpr int kShortestLeap = 64, kSteady = 4, kHeadStart = 12;

  enum Outcome : char {
    kNothing,    // reduced to zero, or met criterion 2
    kRemainder,  // a new element
    kDeferred,   // divisible by the lifted variable, so it competes with the generators
  };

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
  };

  struct alignas(64) Worker {
    Worker(const S& space, const Basis<S>& basis) : scratch(space), finder(space, basis) {}
    Scratch<S> scratch;
    PairFinder<S> finder;
    unsigned steps = 0;
  };

  static std::int64_t least_weight(const CompletionJob& job) {
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    for (int column = 0; column < job.generators.columns; ++column)
      if (job.roles[column] & kActive) least = std::min(least, job.weights[column]);
    return least;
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
    State state{basis_.rows(), array_of<char>(wanted_.data(), wanted_.size()),
                array_of<Id>(retired_.data(), retired_.size()),
                array_of<Id>(lineages_.data(), lineages_.size()),
                array_of<std::int64_t>(&generators_left, 1)};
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
    agenda_.restore(&state[5]);
    Aligned<T> row(space_.stride());
    for (auto next = retired_.begin(); basis_.size() < state[0].rows;) {
      if (basis_.size() % 1024 == 0) monitor_.poll();
      space_.read(state[0], basis_.size(), row.data());
      basis_.add(row.data());
      for (; next != retired_.end() && next->time == basis_.size(); ++next) basis_.retire(next->id);
    }
  }

  bool may_defer() const { return lifting_ && batch_.turn == Agenda::kEarly; }

  // Reduces the positive part of `row` by one element.
  Outcome step(T* row, Id reducer, int member, bool is_long = false) {
    if (++workers_[member].steps % 1024 == 0) team_.check(member);
    const T* by = basis_[reducer];
    if (space_.tails_meet(row, by, &S::Roles::bounded)) return kNothing;
    if (may_defer() && space_.tails_meet(row, by, &S::Roles::lifted)) return kDeferred;
    space_.subtract_all(row, by, is_long);
    return kRemainder;
  }

  // Always reduces the greater side. A row that ends at zero thus never pays for a failed search.
  Outcome reduce(T* row, int member) {
    for (std::size_t steps = 0; space_.orient(row); ++steps) {
      const bool is_long = steps >= kPlainSteps;
      const Id reducer = basis_.divisor(row, workers_[member].scratch, is_long);
      if (reducer == kNone) return reduce_tail(row, member);
      const Outcome outcome = step(row, reducer, member, is_long);
      if (outcome != kRemainder) return outcome;
    }
    return kNothing;
  }

  Outcome reduce_tail(T* row, int member) {
    space_.negate(row);
    for (std::size_t steps = 0;; ++steps) {
      const bool is_long = steps >= kPlainSteps;
      const Id reducer = basis_.divisor(row, workers_[member].scratch, is_long);
      if (reducer == kNone) break;
      const Outcome outcome = step(row, reducer, member, is_long);
      if (outcome != kRemainder) return outcome;
    }
    space_.negate(row);
    return kRemainder;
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

  Outcome reduce_task(Task task, T* row, int member) {
    if (task.v == kNone) {
      space_.read(job_.generators, task.u, row);
    } else if (task.u < task.v) {
      leap(basis_[task.u], basis_[task.v], row);
    } else {
      const T *u = basis_[task.u], *v = basis_[task.v];
      if (may_defer() && space_.tails_meet(u, v, &S::Roles::lifted)) return kDeferred;
      space_.subtract(u, v, row);
    }
    return reduce(row, member);
  }

  void reduce_batch() {
    const std::size_t size = batch_.tasks.size();
    if (remainders_.size() < size * space_.stride()) remainders_.resize(size * space_.stride());
    outcomes_.resize(size);
    team_.for_each(size, 16, [&](int member, std::size_t item) {
      outcomes_[item] = reduce_task(batch_.tasks[item], remainder(item), member);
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
    const Outcome outcome = step(row, reducer, 0);
    return outcome == kRemainder ? reduce(row, 0) : outcome;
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
    team_.for_each(arrivals, 2, [&](int member, std::size_t item) {
      const Id u = first_new + static_cast<Id>(item);
      Worker& worker = workers_[member];
      Consequences& found = consequences_[item];
      found.pairs.clear();
      found.redundant.clear();
      worker.finder.find(u, [&](Id v, const T* lcm) {
        if (within_limits(lcm)) found.pairs.push_back({pair_degree(u, v, lcm, worker), v});
      });
      if (!graded_)
        basis_.for_multiples(u, worker.scratch, [&](Id v) { found.redundant.push_back(v); });
    });
    const Agenda::Turn turn = job_.goal == kMarkov ? Agenda::kEarly : Agenda::kLate;
    for (std::size_t item = 0; item < arrivals; ++item) {
      for (const Pair& pair : consequences_[item].pairs)
        agenda_.push(pair.degree, turn, {first_new + static_cast<Id>(item), pair.v});
      for (Id v : consequences_[item].redundant)
        if (wanted_[v]) replace(v, first_new + static_cast<Id>(item));
    }
  }

  Bytes result() {
    std::vector<Id> ids;
    for (Id id = 0; id < basis_.size(); ++id)
      if (wanted_[id]) ids.push_back(id);
    const std::size_t bytes = space_.columns() * sizeof(T);
    Bytes rows(ids.size() * bytes);
    const std::size_t slot = space_.stride() + 64;  // apart by a cache line
    Aligned<T> copies(job_.threads * slot);
    team_.for_each(ids.size(), 64, [&](int member, std::size_t item) {
      T* row = &copies[member * slot];
      space_.copy(basis_[ids[item]], row);
      if (job_.goal == kReduced && reduce_tail(row, member) != kRemainder)
        throw std::logic_error("the generators do not generate the lattice ideal");
      std::memcpy(&rows[item * bytes], row, bytes);
    });
    return rows;
  }

  const CompletionJob& job_;
  Monitor& monitor_;
  const S space_;
  bool graded_ = true, homogeneous_ = true, lifting_ = false;

  Basis<S> basis_;
  std::vector<char> wanted_;  // whether each element belongs to the result
  std::vector<Retirement> retired_;
  std::vector<Lineage> lineages_;
  Agenda agenda_;
  std::size_t generators_left_ = 0;

  Agenda::Batch batch_;
  Aligned<T> remainders_;
  std::vector<Outcome> outcomes_;
  std::vector<std::size_t> survivors_;
  Id fresh_ = 0;  // the number of elements that this batch has added
  std::vector<Mask> fresh_supports_ = std::vector<Mask>(kBatchSize);
  std::vector<Consequences> consequences_;

  std::vector<Worker> workers_;
  Team team_;
};

LATTICE_END_TARGET
