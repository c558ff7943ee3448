// A set of orbits and the sums of its vectors: see `Orbits` in __init__.py.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "common/list.hpp"
#include "common/team.hpp"
#include "orbits/entered.hpp"
#include "orbits/kernel.hpp"
#include "orbits/members.hpp"
#include "orbits/search.hpp"

LATTICE_BEGIN_TARGET

template <class T>
class OrbitSums final : public Orbits {
 public:
  explicit OrbitSums(const OrbitJob& job)
      : up_to_sign_(job.up_to_sign), members_(job), entered_(job) {}

  void add(const Array& rows, Monitor& monitor) override {
    Aligned<T> vector(members_.stride());
    for (std::size_t row = 0; row < rows.rows; ++row) {
      if (row % 1024 == 0) monitor.poll();
      std::copy_n(rows.row<T>(row), rows.columns, vector.data());
      members_.add_orbit(vector.data(), monitor);
    }
  }

  void enter(const Numbers& numbers, Monitor& monitor) override {
    List<Id> ids;
    for (std::size_t number : numbers)
      for (Id id = orbit(number).first; id < orbit(number).end; ++id) ids.push_back(id);
    entered_.add(members_, ids, monitor);
    ends_.resize(members_.orbits().size());
    for (std::size_t number : numbers) ends_[number] = entered_.table().size();
  }

  void add_sums(const Numbers& numbers, int threads, Monitor& monitor) override {
    // Up to sign, u - v is the negative of -u + v.
    std::vector<OrbitTurn> turns;
    for (std::size_t number : numbers)
      for (int sign = 1; sign >= (up_to_sign_ ? -1 : 1); sign -= 2)
        turns.push_back({orbit(number).representative, sign, ends_[number], {}});
    searches_.resize(std::max<std::size_t>(searches_.size(), threads));
    Team team(threads, monitor);
    const std::size_t tile = std::clamp<std::size_t>(turns.size() / (4 * threads - 3), 1, kTile);
    const std::size_t tiles = (turns.size() + tile - 1) / tile;
    team.for_each(tiles, 1, [&](int member, std::size_t item) {
      const std::size_t count = std::min(turns.size() - item * tile, tile);
      search(member).run(&turns[item * tile], count, [&] { team.check(member); });
    });
    Aligned<T> sum(members_.stride());
    for (const OrbitTurn& turn : turns)
      for (Id partner : turn.found) {
        members_.add_up(turn.id, turn.sign, partner, sum.data());
        members_.add_orbit(sum.data(), monitor);
      }
  }

  std::vector<int> are_minimal(const Numbers& numbers, Monitor& monitor) override {
    std::vector<int> verdicts;
    for (std::size_t number : numbers) {
      monitor.poll();
      verdicts.push_back(search(0).is_minimal(members_[orbit(number).representative]));
    }
    return verdicts;
  }

  Bytes members(const Numbers& numbers) const override {
    Bytes rows;
    for (std::size_t number : numbers)
      for (Id id = orbit(number).first; id < orbit(number).end; ++id)
        append_row(members_[id], members_.columns(), rows);
    return rows;
  }

  Bytes representatives(std::size_t first) const override {
    Bytes rows;
    for (; first < members_.orbits().size(); ++first)
      append_row(members_[orbit(first).representative], members_.columns(), rows);
    return rows;
  }

  Numbers sizes(std::size_t first) const override {
    Numbers sizes;
    for (; first < members_.orbits().size(); ++first)
      sizes.push_back(orbit(first).end - orbit(first).first);
    return sizes;
  }

 private:
  // So many turns pass over the partners together, while a block of them is in the cache.
  static constexpr std::size_t kTile = 32;

  const auto& orbit(std::size_t number) const { return members_.orbits()[number]; }

  OrbitSearch<T>& search(int member) {
    auto& own = searches_[member];
    if (!own) own = std::make_unique<OrbitSearch<T>>(members_, entered_, up_to_sign_);
    return *own;
  }

  const bool up_to_sign_;
  OrbitMembers<T> members_;
  Entered<T> entered_;
  List<Id> ends_;  // for each orbit, the number of vectors that entered no later
  std::vector<std::unique_ptr<OrbitSearch<T>>> searches_{1};
};

LATTICE_END_TARGET
