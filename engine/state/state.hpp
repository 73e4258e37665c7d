// Saving and restoring one replication. The saved form does not depend on the batch that it ran in.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/simd/cells.hpp"

namespace brpsim {

// Arrays by name. A double holds every float and counter exactly.
using State = std::map<std::string, std::vector<double>>;

// Copies one lane to or from a State, so that a class lists its members once for both directions.
class StateExchange {
 public:
  static StateExchange saving(State& state, std::size_t lane) { return {&state, nullptr, lane}; }
  static StateExchange restoring(const State& state, std::size_t lane) { return {nullptr, &state, lane}; }
  // Restores from another population: its members are taken in turn, and what it lacks stays as it is.
  static StateExchange adopting(const State& state, std::size_t lane);

  [[nodiscard]] bool is_restoring() const { return from_ != nullptr; }
  [[nodiscard]] std::size_t lane() const { return lane_; }
  [[nodiscard]] StateExchange within(const std::string& scope) const;

  // What a restored state lacks stays as it is.
  [[nodiscard]] StateExchange where_saved() const;

  // `element(i)` is a reference to the i-th of `count` values.
  template <class Element>
  void values(const std::string& name, std::size_t count, Element element) const {
    if (is_restoring()) {
      const std::vector<double>* saved = find(name, count);
      if (saved == nullptr) return;
      using Stored = std::remove_reference_t<decltype(element(0))>;
      for (std::size_t i = 0; i < count; ++i) element(i) = static_cast<Stored>((*saved)[i % saved->size()]);
    } else {
      std::vector<double>& saved = (*to_)[prefix_ + name];
      saved.resize(count);
      for (std::size_t i = 0; i < count; ++i) saved[i] = static_cast<double>(element(i));
    }
  }

  template <class T>
  void value(const std::string& name, T& single) const {
    values(name, 1, [&](std::size_t) -> T& { return single; });
  }

  template <class Values>
  void array(const std::string& name, Values& all) const {
    values(
        name, all.size(), [&](std::size_t i) -> auto& { return all[i]; });
  }

  template <class Values>
  void cells(const std::string& name, Values& array, Cells layout) const {
    values(
        name, layout.members, [&](std::size_t member) -> auto& { return array[layout.at(member, lane_)]; });
  }

  template <class T>
  void lanes(const std::string& name, LaneValues<T>& per_lane) const {
    T own = per_lane[lane_];
    value(name, own);
    per_lane.set(lane_, own);
  }

  void table(const std::string& name, CellTable& columns, Cells layout) const;

 private:
  StateExchange(State* to, const State* from, std::size_t lane) : to_(to), from_(from), lane_(lane) {}
  [[nodiscard]] const std::vector<double>* find(const std::string& name, std::size_t count) const;

  State* to_;
  const State* from_;
  std::size_t lane_;
  std::string prefix_;
  bool adopting_ = false;
};

// A State as one row of numbers, and its layout as lines of "length name".
struct FlatState {
  std::string layout;
  std::vector<double> values;
};

FlatState flatten(const State& state);
State unflatten(const FlatState& flat);

}  // namespace brpsim
