#pragma once

#include <memory>

#include "engine/parallel/team.hpp"

namespace brpsim {

// The processes that mpirun or srun started together, or else this one alone.
std::unique_ptr<Team> join_team();

// How many of them share this machine.
std::size_t processes_here();
// Its share of the cores that mpirun was given, within those that it is bound to.
std::size_t cores_for_this_process();

}  // namespace brpsim
