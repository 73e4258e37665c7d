// Ways in which muParser would make something else of a formula than its writer meant.
#pragma once

#include <muParser.h>

#include <optional>
#include <string>

namespace brpsim {

struct FormulaTrap {
  std::size_t position = 0;
  std::string cause;
  std::string fix;
};

// The first in the text.
std::optional<FormulaTrap> find_trap(const std::string& text);

// A comparison with NaN is false, so a choice on it would pass without a word. With these operators in place of its
// own, a parser can tell. They are slower.
void use_watchful_operators(mu::Parser& parser);
// Evaluates such a parser, and gives NaN if the result rests on a comparison with NaN.
double evaluate_watchfully(const mu::Parser& parser);

}  // namespace brpsim
