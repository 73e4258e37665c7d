#pragma once

#include "scenarios/src/model/zone_builder.hpp"

namespace brpsim {

// A group's `history` and `profile`, after its `error`.
void read_own_errors(const Value& keys, GroupSettings& group, ZoneBuilder& builder);

// The factor by which a meter seems to be in other units than its schedule; nothing if they agree. NaN marks a gap.
std::optional<double> factor_between(const std::vector<double>& meter, const std::vector<double>& schedule);

}  // namespace brpsim
