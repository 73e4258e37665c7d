#include "markets/equilibrium/sfe_outcome.hpp"

#include <cmath>

namespace brpsim {
namespace {

double marginal_cost(const SfeGame& game, const SfePair& before, const SfeTrade& trade) {
  double sum = 0;
  for (std::size_t c = 0; c < 2; ++c) {
    const double share = std::abs(trade.volume()) < sfe_balanced_mwh ? 0.5 : trade.sold[c] / trade.volume();
    sum += share * (game.cost[c] + 2 * game.curvature * (before[c] + trade.sold[c]));
  }
  return sum;
}

void add(SfeTriple& sum, double weight, const SfeTriple& term) {
  for (std::size_t player = 0; player < 3; ++player) sum[player] += weight * term[player];
}

void add_profile(const SfeGame& game, const SfeTriple& at, double probability, SfeOutcome& sum) {
  const SfeTrade forward = sfe_clear_forward(game, at);
  const SfePayoffs payoffs = sfe_payoffs(game, at);
  sum.forward_price += probability * forward.price;
  sum.forward_payment += probability * forward.price * forward.volume();
  if (forward.volume() < sfe_balanced_mwh) sum.probability_no_trade += probability;
  sum.forward_marginal_cost += probability * marginal_cost(game, {0, 0}, forward);
  sum.payoffs.tso_revenue += probability * payoffs.tso_revenue;
  add(sum.intercept, probability, at);
  add(sum.forward, probability, {forward.sold[0], forward.sold[1], forward.volume()});
  add(sum.payoffs.profit, probability, payoffs.profit);
  add(sum.payoffs.utility, probability, payoffs.utility);
  const double weight = probability / static_cast<double>(game.demand.size());
  for (const double demand : game.demand) {
    const SfeTrade late = sfe_clear_real_time(game, forward.sold, demand);
    sum.real_time_price += weight * late.price;
    sum.real_time_marginal_cost += weight * marginal_cost(game, forward.sold, late);
    if (late.volume() >= sfe_balanced_mwh) sum.probability_short += weight;
    add(sum.real_time, weight, {late.sold[0], late.sold[1], late.volume()});
  }
}

}  // namespace

SfeOutcome sfe_outcome(const SfeGame& game, const std::array<std::vector<SfeChance>, 3>& strategies) {
  SfeOutcome sum;
  for (const SfeChance& a : strategies[0]) {
    for (const SfeChance& b : strategies[1]) {
      for (const SfeChance& c : strategies[2]) {
        add_profile(game, {a.intercept, b.intercept, c.intercept}, a.probability * b.probability * c.probability, sum);
      }
    }
  }
  return sum;
}

SfeOutcome sfe_pure_outcome(const SfeGame& game, const SfeTriple& intercepts) {
  SfeOutcome sum;
  add_profile(game, intercepts, 1, sum);
  return sum;
}

}  // namespace brpsim
