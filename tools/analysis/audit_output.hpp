#pragma once

#include "engine/parameters/value.hpp"
#include "tools/analysis/audit.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

Document describe_deviations(const Audit& audit);
// Which strategy pays best, and under which case.
std::string gaming_sentences(const Audit& audit);
Document describe_strategies(const Audit& audit);
// Both.
Document summarise(const Audit& audit);
Document describe(const Audit& audit);
Value as_json(const Audit& audit);

}  // namespace brpsim
