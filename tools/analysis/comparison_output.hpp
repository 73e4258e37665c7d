#pragma once

#include "engine/parameters/value.hpp"
#include "tools/analysis/comparison.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

Document describe(const Comparison& comparison);
Value as_json(const Comparison& comparison);

}  // namespace brpsim
