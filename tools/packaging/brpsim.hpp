// The interface for outside projects. docs/extending.md lists the names that later releases keep; whatever else these
// headers declare is internal.
#pragma once

#include "agents/learning/learner_table.hpp"
#include "engine/random/stream.hpp"
#include "markets/settlement/design_table.hpp"
#include "tools/cli/command_line.hpp"
