#pragma once

#include "scenarios/src/data/dataset.hpp"
#include "scenarios/src/model/inputs.hpp"

namespace brpsim {

// What a scenario reads a column for.
struct SeriesUse {
  Dimension dimension;
  Role role = Role::none;  // picks the column if the scenario names none
};

// The column that `settings` names, from all its files, in the model's units and sign, on the scenario's rounds.
std::shared_ptr<const GridValues> recorded_series(const Value& settings, const Value& scenario, SeriesUse use,
                                                  Inputs& inputs);

// The external imbalance in each step, less its round's value in `means`. Null if that is 0 throughout.
std::shared_ptr<const GridValues> recorded_swings(const Value& settings, const Value& scenario, const GridValues& means,
                                                  Inputs& inputs);

// The scenario's rounds in time. Needs `start`.
TimeGrid grid_of(const Value& scenario, const Location& needed_at);

// The `fill` and `repeat` of a file's settings.
Coverage coverage_of(const Value& settings);

// What a file's values on the grid depend on, besides its own settings.
std::string grid_key(const Value& scenario);

}  // namespace brpsim
