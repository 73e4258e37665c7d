#pragma once

#include "tools/cli/command.hpp"

namespace brpsim {

struct RoundSpan {
  std::optional<std::int64_t> first;
  std::optional<std::int64_t> end;
};

// An option's "FROM:TO", where either may be left out.
RoundSpan span_in(const Arguments& arguments, const std::string& option);

}  // namespace brpsim
