#pragma once

#include "engine/parameters/value.hpp"

namespace brpsim {

// Today's rules or a reform: a design, and perhaps a change to the ladder or to how it is paid.
struct Regime {
  std::string name;
  Value design;  // checked
  Value written_design;
  Value balancing = Value::record();  // as written

  [[nodiscard]] bool gives_bids(const std::string& side) const { return balancing.has(side) || balancing.has("file"); }
};

// From a design, or from a mapping with `design`, `balancing` and `name`. A reform without a design keeps today's.
Regime regime_from(const Value& written, const Regime* today);

// Gives each a name of its own, beside "today".
void name_reforms(std::vector<Regime>& reforms);

}  // namespace brpsim
