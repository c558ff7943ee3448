// The completion procedure on fibers. `complete` in plain.py is its twin, and has the proofs.
//
// Fibers of one positive weight cannot be reducers of each other, so each weight is one batch for
// the threads, and the result does not depend on their number.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "atomic/probes.hpp"
#include "common/block.hpp"
#include "common/list.hpp"
#include "common/team.hpp"

LATTICE_BEGIN_TARGET

namespace atoms {

template <class T>
class Completion {
 public:
  Completion(const FiberJob& job, Monitor& monitor)
      : family_(job, monitor),
        shape_(family_.shape),
        probes_(family_, monitor),
        given_(shape_, job.points),
        least_(shape_),
        highest_(shape_),
        deepest_(shape_),
        chosen_(shape_),
        seen_(shape_),
        monitor_(monitor),
        workers_(job.threads, Worker(shape_, probes_.size())),
        team_(job.threads, monitor) {}

  FiberRows run() {
    for (Id row = 0; row < given_.size(); ++row) {
      monitor_.poll();
      family_.descend(given_[row], workers_[0].found.scratch, [&] { monitor_.poll(); });
      schedule(given_[row], {kNone, row});
    }
    for (std::int64_t weight = 0; !agenda_.empty();) {
      const auto batch = agenda_.extract(agenda_.begin());
      if (batch.key().first != weight) seen_.clear();
      weight = batch.key().first;
      monitor_.status = {static_cast<double>(weight), least_.size(), pending_};
      pending_ -= batch.mapped().size();
      const Id first_new = static_cast<Id>(least_.size());
      decide(batch.mapped(), weight);
      if (family_.settled < shape_.columns) pair_up(first_new);
    }
    FiberRows result;
    chosen_.append_to(result.rows);
    return result;
  }

 private:
  // Two members, or kNone and a row of `given_`.
  struct Sum {
    Id first, second;
  };

  // What a new member needs: its minimal points, and its corners.
  struct Atom {
    Points<T> points, corners;
  };

  struct Candidate {
    Sum sum;
    Id least;  // a row of `seen_`
    Id reducer = kNone;
    std::unique_ptr<Atom> atom;
  };

  // The work space of one thread.
  struct alignas(64) Worker {
    Worker(const Shape<T>& shape, std::size_t probes)
        : found(shape), corners(shape, probes), witnesses(shape) {}
    Exploration<T> found;
    Points<T> corners;
    Points<T> witnesses;  // points that have refuted a reducer, and may refute the next
  };

  std::int64_t weight_of(const T* point) const { return norm(point, 0, family_.settled); }

  // Without a weight to go by, short points come first: they reduce the others.
  void schedule(const T* point, Sum sum) {
    const std::int64_t weight = weight_of(point);
    agenda_[{weight, weight ? 0 : norm(point, 0, shape_.columns)}].push_back(sum);
    ++pending_;
  }

  // The distinct fibers of a batch that have its weight, and have not been met before.
  std::vector<Candidate> sift(const List<Sum>& batch, std::int64_t weight) {
    std::vector<Candidate> candidates;
    Points<T> rows(shape_, 2);
    T *point = rows[0], *least = rows[1];
    for (std::size_t item = 0; item < batch.size(); ++item) {
      if (item % 64 == 0) monitor_.poll();
      const Sum sum = batch[item];
      if (sum.first == kNone)
        shape_.copy(point, given_[sum.second]);
      else
        shape_.add(point, least_[sum.first], least_[sum.second]);
      shape_.require_fit(point);
      if (!seen_.insert(point)) continue;
      shape_.copy(least, point);
      family_.descend(least, workers_[0].found.scratch, [&] { monitor_.poll(); });
      if (weight_of(least) < weight || norm(least, 0, shape_.columns) == 0) continue;
      if (shape_.equal(least, point) || seen_.insert(least))
        candidates.push_back({sum, static_cast<Id>(seen_.points().size() - 1), kNone, nullptr});
    }
    return candidates;
  }

  void decide(const List<Sum>& batch, std::int64_t weight) {
    std::vector<Candidate> candidates = sift(batch, weight);
    const Id light =
        std::upper_bound(weights_.begin(), weights_.end(), weight / 2) - weights_.begin();
    team_.for_each(candidates.size(), 4,
                   [&](int member, std::size_t item) { examine(candidates[item], light, member); });
    for (const Candidate& candidate : candidates) {
      const T* least = seen_.points()[candidate.least];
      if (candidate.atom) {
        monitor_.poll();
        admit(*candidate.atom, weight);
      } else if (candidate.reducer < weightless_) {
        T* rest = given_.push(least);
        shape_.subtract(rest, least, least_[candidate.reducer]);
        schedule(rest, {kNone, static_cast<Id>(given_.size() - 1)});
      }
    }
  }

  // Looks for a reducer among the first `light` members.
  void examine(Candidate& candidate, Id light, int member) {
    Worker& worker = workers_[member];
    const auto check = [&] { team_.check(member); };
    family_.explore(seen_.points()[candidate.least], worker.found, check);
    worker.witnesses.clear();
    // The sums of the corners are nearly always the corners. A reducer is verified anyway.
    if (const Sum sum = candidate.sum; sum.first != kNone && probes_.size()) {
      probes_.add_up(sum.first, sum.second, worker.corners);
      if ((candidate.reducer = find_reducer(worker, light, check)) != kNone) return;
    }
    for (std::size_t probe = 0; probe < probes_.size(); ++probe) {
      if (worker.found.points.size() > 1024) check();
      probes_.find_corner(probe, worker.found.points, worker.corners[probe]);
    }
    if ((candidate.reducer = find_reducer(worker, light, check)) != kNone) return;
    candidate.atom.reset(new Atom{worker.found.points.trimmed(), worker.corners});
  }

  // Reducers of weight 0 come last, since they leave a remainder to examine.
  template <class Check>
  Id find_reducer(Worker& worker, Id light, Check check) const {
    for (Id turn = 0, tested = 0; turn < light; ++turn) {
      const Id id = turn + weightless_ < light ? turn + weightless_ : turn + weightless_ - light;
      if (!probes_.may_divide(id, worker.corners)) continue;
      if (++tested % 64 == 0) check();
      if (indices_[id].uncovered(worker.witnesses, check)) continue;
      const T* witness = indices_[id].uncovered(worker.found.points, check);
      if (!witness) return id;
      worker.witnesses.push(witness);
    }
    return kNone;
  }

  void admit(const Atom& atom, std::int64_t weight) {
    const Points<T>& points = atom.points;
    Points<T> extremes(shape_, 2);
    const T* chosen = points[0];
    for (std::size_t row = 0; row < points.size(); ++row) {
      for (int i = family_.settled; i < shape_.columns; ++i) {
        extremes[0][i] = std::max<T>(extremes[0][i], points[row][i]);
        extremes[1][i] = std::max<T>(extremes[1][i], -points[row][i]);
      }
      if (points[row][shape_.columns - 1] > chosen[shape_.columns - 1]) chosen = points[row];
    }
    least_.push(points[0]);
    highest_.push(extremes[0]);
    deepest_.push(extremes[1]);
    chosen_.push(chosen);
    probes_.add(atom.corners);
    indices_.emplace_back(points);
    weights_.push_back(weight);
    if (weight == 0) ++weightless_;
  }

  // The members up to this one that may cancel it in a new column, and pass all probes with it.
  List<Id> partners_of(Id id) const {
    List<Id> partners;
    probes_.for_each_compatible(id, [&](Id other) {
      if (shape_.overlap(highest_[id], deepest_[other]) ||
          shape_.overlap(deepest_[id], highest_[other]))
        partners.push_back(other);
    });
    return partners;
  }

  void pair_up(Id first_new) {
    std::vector<List<Id>> partners(least_.size() - first_new);
    team_.for_each(partners.size(), 1, [&](int, std::size_t item) {
      partners[item] = partners_of(static_cast<Id>(first_new + item));
    });
    T* sum = workers_[0].found.scratch[0];
    for (Id id = first_new; id < least_.size(); ++id) {
      monitor_.poll();
      for (Id other : partners[id - first_new]) {
        shape_.add(sum, least_[id], least_[other]);
        if (weight_of(sum) == weights_[id] + weights_[other]) schedule(sum, {id, other});
      }
    }
  }

  const Family<T> family_;
  const Shape<T> shape_;
  Probes<T> probes_;
  Points<T> given_;  // the generators, and the remainders of reductions

  // The members, by increasing weight.
  Points<T> least_;
  Points<T> highest_, deepest_;  // how far the minimal points reach in each new column
  Points<T> chosen_;             // the minimal point with the largest last entry
  std::vector<ConformalIndex<T>> indices_;
  List<std::int64_t> weights_;
  Id weightless_ = 0;

  std::map<std::pair<std::int64_t, std::int64_t>, List<Sum>> agenda_;
  std::size_t pending_ = 0;
  PointSet<T> seen_;  // points of the current weight

  Monitor& monitor_;
  std::vector<Worker> workers_;
  Team team_;
};

}  // namespace atoms

LATTICE_END_TARGET
