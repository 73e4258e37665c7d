#pragma once

#include <functional>

#include "tools/analysis/comparison.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

// A column for each case. All must have system_cost.
TextTable stakes_table(const std::vector<CaseResult>& cases);
Document describe(const Comparison& comparison);
// In pieces, a case to a line, since thousands of cases as one tree would fill the memory.
void write_json(const Comparison& comparison, const std::function<void(const std::string&)>& write);

}  // namespace brpsim
