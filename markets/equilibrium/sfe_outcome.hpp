// What a profile of strategies leads to in both markets, in expectation.
#pragma once

#include <array>
#include <vector>

#include "markets/equilibrium/sfe_mixed.hpp"

namespace brpsim {

struct SfeOutcome {
  double forward_price = 0;
  double forward_payment = 0;
  double real_time_price = 0;
  // Producers' marginal costs, weighted by what each trades in that market.
  double forward_marginal_cost = 0;
  double real_time_marginal_cost = 0;
  double probability_short = 0;
  double probability_no_trade = 0;  // forward
  SfeTriple intercept{};
  SfeTriple forward{};    // the producers' sales and the reseller's purchase
  SfeTriple real_time{};  // likewise
  SfePayoffs payoffs;
};

SfeOutcome sfe_outcome(const SfeGame& game, const std::array<std::vector<SfeChance>, 3>& strategies);
SfeOutcome sfe_pure_outcome(const SfeGame& game, const SfeTriple& intercepts);

}  // namespace brpsim
