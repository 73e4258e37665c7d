#include "markets/settlement/design_table.hpp"

#include "engine/parameters/type_table.hpp"
#include "markets/settlement/textbook_designs.hpp"

namespace brpsim {

const std::vector<DesignType>& design_types() {
  static const std::vector<DesignType> types = {
      single_design(), dual_design(), two_price_design(), additive_design(), average_design(), penalty_design(),
  };
  return types;
}

Spec design_declaration() { return spec::typed("design", "A settlement design", declarations_of(design_types())); }

std::unique_ptr<Design> make_design(const Value& settings, std::size_t lanes) {
  return type_named_in(settings, design_types()).make(settings, lanes);
}

}  // namespace brpsim
