#pragma once

#include "tools/history/assessment/assessment.hpp"

namespace brpsim {

// Its doubts, warnings and assumptions. `draft` has a case for each regime.
void add_notes(Assessment& result, const Experiment& draft);

}  // namespace brpsim
