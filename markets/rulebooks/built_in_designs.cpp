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
  const auto held = [](DesignType type, DesignType::InForce in_force) {
    type.in_force = std::move(in_force);
    return type;
  };
  // The months are as the sources give them. Most exact days are recalled.
  return {
      single_design(),
      dual_design(),
      two_price_design(),
      additive_design(),
      average_design(),
      penalty_design(),
      formula_design(),
      held(netherlands_design(), {"the Netherlands", "2001-01-01", ""}),
      held(belgium_design(), {"Belgium", "2022-02-14", "2024-07-20"}),
      held(belgium_2024_design(), {"Belgium", "2024-07-20", ""}),
      held(belgium_2005_design(), {"Belgium", "2004-01-01", "2006-01-01"}),
      held(france_design(), {"France", "2017-04-03", ""}),
      held(france_2005_design(), {"France", "2003-04-01", "2017-04-03"}),
      held(nordic_design(), {"the Nordic countries", "2021-11-01", "2025-03-19"}),
      held(nordic_2009_design(), {"the Nordic countries", "2009-09-28", "2021-11-01"}),
      held(nordic_2025_design(), {"the Nordic countries", "2025-03-19", ""}),
      held(germany_design(), {"Germany", "2022-06-22", ""}),
      held(germany_2019_design(), {"Germany", "2016-05-01", "2020-07-01"}),
      held(great_britain_design(), {"Great Britain", "2015-11-05", ""}),
      held(swiss_2009_design(), {"Switzerland", "2009-01-01", "2012-12-01"}),
      held(swiss_2012_design(), {"Switzerland", "2012-12-01", "2026-01-01"}),
      held(swiss_2026_design(), {"Switzerland", "2026-01-01", ""}),
  };
}

}  // namespace brpsim
