#include "markets/equilibrium/supply_game.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {

SfeTrade sfe_clear_forward(const SfeGame& game, const SfeTriple& intercepts) {
  const double low = std::min(intercepts[0], intercepts[1]);
  const double high = std::max(intercepts[0], intercepts[1]);
  const double bid = intercepts[sfe_reseller];
  const double slope = game.supply_slope;
  double price = low + slope * std::max(0.0, bid - low) / (slope + game.demand_slope);
  if (price > high) {
    const double joint = (low + high) / 2;
    price = joint + slope * (bid - joint) / (slope + 2 * game.demand_slope);
  }
  return {price, {std::max(0.0, price - intercepts[0]) / slope, std::max(0.0, price - intercepts[1]) / slope}};
}

double sfe_least_cost_output(const SfeGame& game, double demand) {
  const double advantage = game.cost[1] - game.cost[0];
  if (advantage == 0) return demand / 2;
  if (std::abs(advantage) >= 2 * game.curvature * demand) return advantage > 0 ? demand : 0;
  return demand / 2 + advantage / (4 * game.curvature);
}

SfeTrade sfe_clear_real_time(const SfeGame& game, const SfePair& forward, double demand) {
  const double shortage = demand - forward[0] - forward[1];
  // Nobody moves against the system. The four lemmas are the special cases of this one clamp.
  const double first =
      std::clamp(sfe_least_cost_output(game, demand) - forward[0], std::min(0.0, shortage), std::max(0.0, shortage));
  double intercept = game.offer_bounds[shortage > 0 ? 1 : 0];
  if (std::abs(shortage) < sfe_balanced_mwh) intercept = (game.offer_bounds[0] + game.offer_bounds[1]) / 2;
  return {intercept + game.supply_slope / 2 * std::abs(shortage), {first, shortage - first}};
}

SfePayoffs sfe_payoffs(const SfeGame& game, const SfeTriple& intercepts) {
  const SfeTrade forward = sfe_clear_forward(game, intercepts);
  const double share = 1.0 / static_cast<double>(game.demand.size());
  SfePayoffs result;
  SfeTriple origin{};  // moments are taken about the first state's profit, so that they do not cancel
  SfeTriple mean{};
  SfeTriple square{};
  for (std::size_t state = 0; state < game.demand.size(); ++state) {
    const double demand = game.demand[state];
    const SfeTrade late = sfe_clear_real_time(game, forward.sold, demand);
    const double to_producers = late.price * late.volume();
    const double from_reseller =
        late.volume() > 0 ? to_producers * (1 + game.penalty) : to_producers / (1 + game.penalty);
    SfeTriple profit{0, 0, game.retail_price * demand - forward.price * forward.volume() - from_reseller};
    for (std::size_t c = 0; c < 2; ++c) {
      const double output = forward.sold[c] + late.sold[c];
      profit[c] = forward.price * forward.sold[c] + late.price * late.sold[c] -
                  (game.cost[c] + game.curvature * output) * output;
    }
    if (state == 0) origin = profit;
    for (std::size_t player = 0; player < 3; ++player) {
      const double excess = profit[player] - origin[player];
      mean[player] += share * excess;
      square[player] += share * excess * excess;
    }
    result.tso_revenue += share * (from_reseller - to_producers);
  }
  for (std::size_t player = 0; player < 3; ++player) {
    const double aversion = player == sfe_reseller ? game.reseller_risk_aversion : game.producer_risk_aversion;
    result.profit[player] = origin[player] + mean[player];
    result.utility[player] = result.profit[player] - aversion / 2 * (square[player] - mean[player] * mean[player]);
  }
  return result;
}

}  // namespace brpsim
