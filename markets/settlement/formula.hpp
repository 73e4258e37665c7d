// `formula`: the two prices as expressions that the user writes, evaluated by muParser.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType formula_design();

struct FormulaVariable {
  std::string name;
  std::string unit;
  std::string help;
  double (*read)(const Period&);
};

const std::vector<FormulaVariable>& formula_variables();
// Those that a formula's settings mention.
std::vector<FormulaVariable> variables_used_by(const Value& settings);

// An expression gave infinity or NaN.
class NonFinitePrice : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace brpsim
