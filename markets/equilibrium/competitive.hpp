// The forward market of Glachant and Saguan: price takers with mean-variance utility, and penalised imbalances.
#pragma once

#include <vector>

namespace brpsim {

struct DemandLevel {
  double mw = 0;
  double probability = 0;
};

struct HedgingRetailer {
  double risk_aversion = 0;
  std::vector<DemandLevel> demand;  // independent of the other retailers'
};

// Identical generators, each with the cost `cost_slope * output^2 / 2`.
struct GeneratorFleet {
  double count = 0;
  double cost_slope = 1;
  double risk_aversion = 0;

  [[nodiscard]] double mw_per_price() const { return count / cost_slope; }
};

struct CompetitiveMarket {
  double retail_price = 0;
  double penalty = 1;
  GeneratorFleet flexible;
  GeneratorFleet inflexible;
  std::vector<HedgingRetailer> retailers;
};

// Those of independent demands add up.
struct DemandCumulants {
  double mean = 0;
  double variance = 0;
  double third = 0;
  double fourth = 0;
};

DemandCumulants cumulants_of(const std::vector<DemandLevel>& demand);
DemandCumulants system_demand(const CompetitiveMarket& market);

// Of a retailer, or the total of a fleet.
struct HedgeOutcome {
  double forward = 0;
  double profit = 0;
  double utility = 0;
  double deviation_gain = 0;  // from its best position at the same prices
};

struct CompetitiveOutcome {
  // jump: demand leaps over supply at `forward_price`. unbounded: some party wants a position without limit.
  enum class Status { cleared, jump, unbounded };

  Status status = Status::unbounded;
  double forward_price = 0;
  double excess_below = 0;  // forward demand less supply, just below and above that price
  double excess_above = 0;
  double real_time_price = 0;  // its mean
  double tso_revenue = 0;
  double production_cost = 0;
  double total_utility = 0;
  HedgeOutcome flexible;
  HedgeOutcome inflexible;
  std::vector<HedgeOutcome> retailers;
};

CompetitiveOutcome clear_forward_market(const CompetitiveMarket& market);

}  // namespace brpsim
