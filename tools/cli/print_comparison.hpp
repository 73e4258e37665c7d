#pragma once

#include "tools/analysis/comparison.hpp"
#include "tools/cli/command.hpp"

namespace brpsim {

void print_comparison(const Arguments& arguments, const Comparison& comparison, const std::vector<std::string>& logs);

}  // namespace brpsim
