#pragma once

#include "engine/parameters/value.hpp"
#include "tools/analysis/sensitivity.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

void add_sweep(Document& document, const Comparison& comparison);
Value sweep_json(const Comparison& comparison);

}  // namespace brpsim
