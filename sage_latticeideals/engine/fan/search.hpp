// Reverse search on the graph of flips. plain.py is its twin in Python, and defines the tree.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "common/list.hpp"
#include "fan/facets.hpp"
#include "fan/flip.hpp"
#include "fan/kernel.hpp"
#include "fan/orbits.hpp"

LATTICE_BEGIN_TARGET

// A cone that is taken from the stack, and what is learnt of it.
template <class S>
struct Visit {
  Cone<S> cone;
  std::size_t facets = 0, work = 0;
  std::int64_t stabilizer = 1;
  std::vector<Cone<S>> children = {};
};

// One thread's means to find the children of a cone.
template <class S>
class Visitor {
 public:
  Visitor(const FanJob& job, const S& space, const Chain& chain, Team& team, int member)
      : shop(space, team, member),
        is_symmetric_(job.transversals.rows),
        flipper_(shop),
        finder_(shop, job.coordinates),
        representer_(shop, chain),
        neighbour_(space),
        child_(space),
        parent_(space),
        sorted_(space) {}

  void visit(Visit<S>& visit) {
    const std::size_t before = shop.work;
    Cone<S>& cone = visit.cone;
    if (is_symmetric_) {
      visit.stabilizer = representer_.represent(cone, sorted_);
    } else {
      cone.sort(sequence_);
      sorted_.select(cone, sequence_);
    }
    visit.facets = put_facets_first(cone);
    std::vector<Cone<S>>& children = visit.children;
    for (std::size_t i = 0; i < visit.facets; ++i) {
      if (cone.summary(i).descends || !cone.summary(i).tail) continue;
      flipper_.flip(cone, i, neighbour_);
      if (!is_symmetric_) {
        if (came_from_parent()) children.push_back(neighbour_);
      } else if (orbit_is_child() &&
                 std::find(children.begin(), children.end(), child_) == children.end()) {
        children.push_back(child_);
      }
    }
    visit.work = shop.work - before;
  }

  Workshop<S> shop;

 private:
  // Fills a cone with the rows of `sorted_`, and returns the number of its facets.
  std::size_t put_facets_first(Cone<S>& cone) {
    finder_.look_at(sorted_);
    cone.clear();
    sequence_.clear();
    for (std::size_t i = 0; i < sorted_.size(); ++i) {
      if (finder_.is_facet(i))
        cone.take(sorted_, i);
      else
        sequence_.push_back(i);
    }
    for (std::size_t i : sequence_) cone.take(sorted_, i);
    return cone.size() - sequence_.size();
  }

  // Whether no descending facet of `neighbour_` precedes its first row, which leads back.
  bool came_from_parent() {
    bool has_looked = false;
    for (std::size_t i = 1; i < neighbour_.size(); ++i) {
      if (!neighbour_.summary(i).descends || !neighbour_.precedes(i, 0)) continue;
      if (!std::exchange(has_looked, true)) finder_.look_at(neighbour_);
      if (finder_.is_facet(i)) return false;
    }
    return true;
  }

  // Puts the representative of `neighbour_` into `child_`, and tells whether to count it as a child
  // of `sorted_`. A child without symmetries is counted across the facet that leads to its parent.
  bool orbit_is_child() {
    const std::int64_t stabilizer = representer_.represent(neighbour_, child_);
    finder_.look_at(child_);
    for (std::size_t i = 0; i < child_.size(); ++i) {
      if (!child_.summary(i).descends || !finder_.is_facet(i)) continue;
      const auto* back = representer_.image(neighbour_[0]);
      if (std::equal(back, back + shop.space.columns(), child_[i])) return true;
      if (stabilizer == 1) return false;
      flipper_.flip(child_, i, neighbour_);
      representer_.represent(neighbour_, parent_);
      return parent_ == sorted_;
    }
    return false;
  }

  const bool is_symmetric_;
  Flipper<S> flipper_;
  FacetFinder<S> finder_;
  Representer<S> representer_;
  Cone<S> neighbour_, child_, parent_, sorted_;
  List<std::size_t> sequence_;
};

template <class S>
class ReverseSearch {
 public:
  ReverseSearch(const FanJob& job, Monitor& monitor)
      : job_(job),
        space_(job.pending.columns, List<std::uint8_t>(job.pending.columns, kActive).data(),
               job.largest),
        chain_(job.transversals),
        threads_(static_cast<int>(std::min<std::size_t>(job.threads, job.batch))),
        team_(threads_, monitor) {
    for (int member = 0; member < threads_; ++member)
      visitors_.push_back(std::make_unique<Visitor<S>>(job, space_, chain_, team_, member));
  }

  FanResult run() {
    read_stack();
    FanResult result;
    std::vector<Visit<S>> batch;
    for (std::size_t work = 0; work < job_.budget && !stack_.empty(); batch.clear()) {
      for (; batch.size() < job_.batch && !stack_.empty(); stack_.pop_back())
        batch.push_back({std::move(stack_.back())});
      team_.for_each(batch.size(), 1,
                     [&](int member, std::size_t item) { visitors_[member]->visit(batch[item]); });
      for (Visit<S>& visit : batch) {
        work += visit.work;
        result.stabilizers.push_back(visit.stabilizer);
        if (!job_.keeps_bases) continue;
        result.facets.push_back(visit.facets);
        write(visit.cone, result.visited, result.visited_sizes);
      }
      for (auto visit = batch.rbegin(); visit != batch.rend(); ++visit)
        for (Cone<S>& child : visit->children) stack_.push_back(std::move(child));
    }
    for (const Cone<S>& cone : stack_) write(cone, result.pending, result.pending_sizes);
    return result;
  }

 private:
  void read_stack() {
    List<typename S::T> row(space_.stride());
    std::size_t number = 0;
    for (std::size_t size : job_.sizes) {
      Cone<S>& cone = stack_.emplace_back(space_);
      while (cone.size() < size) {
        space_.read(job_.pending, number++, row.data());
        cone.add(row.data(), visitors_[0]->shop);
      }
    }
  }

  void write(const Cone<S>& cone, Bytes& rows, std::vector<std::size_t>& sizes) const {
    for (std::size_t i = 0; i < cone.size(); ++i) append_row(cone[i], space_.columns(), rows);
    sizes.push_back(cone.size());
  }

  const FanJob& job_;
  const S space_;
  const Chain chain_;
  const int threads_;
  Team team_;
  std::vector<std::unique_ptr<Visitor<S>>> visitors_;
  std::vector<Cone<S>> stack_;
};

LATTICE_END_TARGET
