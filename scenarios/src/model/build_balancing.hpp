#pragma once

#include "scenarios/src/model/inputs.hpp"

namespace brpsim {

// From the keys of `balancing`. The day-ahead price is only for warnings about bids on its wrong side.
Balancing build_balancing(const Value& settings, const Value& scenario, const std::optional<Series>& day_ahead,
                          Inputs& inputs);

}  // namespace brpsim
