#include "agents/gaming/strategy_table.hpp"

#include "agents/gaming/book_gamer.hpp"
#include "agents/gaming/border_trader.hpp"
#include "agents/gaming/boundary_ramp.hpp"
#include "agents/gaming/real_time_control.hpp"
#include "agents/gaming/reserve_gamer.hpp"
#include "agents/gaming/uncovered_outage.hpp"
#include "agents/learning/learner_table.hpp"
#include "engine/parameters/type_table.hpp"

namespace brpsim {

const std::vector<StrategyType>& strategy_types() {
  static const std::vector<StrategyType> types = {
      import_strategy(),       export_strategy(),        self_activation_strategy(),
      non_delivery_strategy(), boundary_ramp_strategy(), uncovered_outage_strategy(),
      real_time_strategy(),    index_push_strategy(),    late_trade_strategy(),
  };
  return types;
}

Spec strategy_declaration(const Spec& options) {
  using namespace spec;
  return typed("strategy", "A way to game the imbalance price", declarations_of(strategy_types()),
               {text("name", "Names the group in results; the type if left out").optional(),
                integer("count", "Parties in the group").between(1, 10000).or_default(1),
                options.named("options", "The coefficients or intensities that a learner chooses from"),
                learner_declaration().named("learner", "How they choose, if they learn").optional(),
                flag("by_hour", "They learn for each local hour of the day on its own")});
}

std::unique_ptr<Strategy> make_strategy(const StrategySetup& setup) {
  return type_named_in(setup.keys, strategy_types()).make(setup);
}

}  // namespace brpsim
