#pragma once

#include "tools/analysis/comparison.hpp"

namespace brpsim {

// Takes a case's measures over other rounds than those after its burn-in. A metric that is logged every round is
// exact. The others come from the trace, whose blocks may not start and end just there; then this says so.
std::optional<std::string> remeasure(const LogFile& log, const TraceTable& trace, RoundWindow window,
                                     CaseResult& result);

}  // namespace brpsim
