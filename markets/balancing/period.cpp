#include "markets/balancing/period.hpp"

#include <cmath>

namespace brpsim {

void clear_period(const Ladder& ladder, const BalancingRules& rules, Period& period) {
  const double offset = rules.relative_to_day_ahead ? period.day_ahead_price : 0;
  const auto best_price = [&](const MeritOrder& side) {
    return side.empty() ? period.day_ahead_price : side.steps().front().price + offset;
  };
  period.best_up_price = best_price(ladder.up());
  period.best_down_price = best_price(ladder.down());

  const bool down = period.system_imbalance_mw > 0;
  const Activation activation =
      ladder.side(static_cast<Direction>(down)).activate(std::abs(period.system_imbalance_mw));
  period.down_mw = static_cast<double>(down) * activation.mw;
  period.up_mw = activation.mw - period.down_mw;
  period.unserved_mw = activation.unserved_mw;

  const bool activated = activation.mw > 0;
  period.marginal_price = activated ? activation.last_price + offset : period.day_ahead_price;
  period.average_price = activated ? activation.bid_value / activation.mw + offset : period.day_ahead_price;
  const double paid_price = rules.remuneration == Remuneration::marginal ? period.marginal_price : period.average_price;
  period.provider_payment = (period.up_mw - period.down_mw) * period.hours * paid_price;

  // The scarcity price is what BRPs face. Providers are still paid by their bids.
  if (activation.unserved_mw > 0) {
    period.marginal_price = (down ? rules.surplus_price : rules.shortage_price).value_or(period.marginal_price);
  }
}

}  // namespace brpsim
