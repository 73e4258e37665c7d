#pragma once

#include "tools/analysis/comparison.hpp"
#include "tools/cli/command.hpp"

namespace brpsim {

// With its warnings. `closing` ends the text for people, if there is one.
void print_comparison(const Arguments& arguments, const Comparison& comparison, const std::string& closing = {});

}  // namespace brpsim
