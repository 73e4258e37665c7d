#pragma once

#include <memory>

#include "engine/parallel/team.hpp"

namespace brpsim {

// The processes that mpirun or srun started together, or else this one alone.
std::unique_ptr<Team> join_team();

// How many of them share this machine.
std::size_t processes_here();

}  // namespace brpsim
