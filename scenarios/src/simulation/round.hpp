#pragma once

#include "scenarios/src/simulation/borders.hpp"

namespace brpsim {

// Up to gate closure. Python stops here, so that its parties see the prices before they choose.
void open_round(std::int64_t round, std::deque<SystemOperator>& operators);
// `borders` is null for a zone on its own.
void finish_round(std::deque<SystemOperator>& operators, Borders* borders);

}  // namespace brpsim
