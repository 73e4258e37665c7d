// Passes what one process of an assessment has worked out to the others. All run the same program, so numbers go as
// their bytes.
#pragma once

#include "engine/parallel/team.hpp"
#include "tools/history/assessment/trial.hpp"

namespace brpsim {

// Afterwards every process has the result of process `from`.
void share(Team& team, std::size_t from, FittedBehaviour& fit);
void share(Team& team, std::size_t from, Trial& trial);

}  // namespace brpsim
