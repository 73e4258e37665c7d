#include "markets/rulebooks/belgium.hpp"
#include "markets/rulebooks/france.hpp"
#include "markets/rulebooks/germany.hpp"
#include "markets/rulebooks/great_britain.hpp"
#include "markets/rulebooks/netherlands.hpp"
#include "markets/rulebooks/nordic.hpp"
#include "markets/rulebooks/switzerland.hpp"
#include "markets/settlement/design_table.hpp"
#include "markets/settlement/formula.hpp"
#include "markets/settlement/textbook_designs.hpp"

namespace brpsim {

std::vector<DesignType> built_in_designs() {
  return {
      single_design(),       dual_design(),         two_price_design(),     additive_design(),   average_design(),
      penalty_design(),      formula_design(),      netherlands_design(),   belgium_design(),    belgium_2024_design(),
      belgium_2005_design(), france_design(),       france_2005_design(),   nordic_design(),     nordic_2009_design(),
      germany_design(),      germany_2019_design(), great_britain_design(), swiss_2009_design(), swiss_2012_design(),
  };
}

}  // namespace brpsim
