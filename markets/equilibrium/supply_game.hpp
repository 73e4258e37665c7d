// The payoffs of the supply-function game of Khalfallah and Rious (2013): two producers and one reseller trade
// forward, then the producers balance whatever demand turns out to be.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace brpsim {

// One number for each player: the two producers, then the reseller.
using SfeTriple = std::array<double, 3>;
using SfePair = std::array<double, 2>;
inline constexpr std::size_t sfe_reseller = 2;

struct SfeGame {
  SfePair cost{40, 40};                            // m
  double curvature = 0.02;                         // n
  double supply_slope = 0.02;                      // b
  double demand_slope = 0.02;                      // b_r
  std::vector<double> demand{180, 195, 210, 225};  // equally likely
  double producer_risk_aversion = 0.0001;
  double reseller_risk_aversion = 0.0008;
  double retail_price = 120;
  double penalty = 0;
  SfePair offer_bounds{20, 100};
  SfePair bid_bounds{0, 120};

  [[nodiscard]] const SfePair& bounds(std::size_t player) const {
    return player == sfe_reseller ? bid_bounds : offer_bounds;
  }
};

struct SfeTrade {
  double price = 0;
  SfePair sold{};  // negative when bought back

  [[nodiscard]] double volume() const { return sold[0] + sold[1]; }
};

struct SfePayoffs {
  SfeTriple profit{};
  SfeTriple utility{};
  double tso_revenue = 0;
};

// A solver lands on a level of demand only to within rounding; a smaller imbalance than this counts as none.
inline constexpr double sfe_balanced_mwh = 1e-7;

// With no trade, the price is the lowest offer.
SfeTrade sfe_clear_forward(const SfeGame& game, const SfeTriple& intercepts);
// The first producer's output when marginal costs are as equal as they can be.
double sfe_least_cost_output(const SfeGame& game, double demand);
SfeTrade sfe_clear_real_time(const SfeGame& game, const SfePair& forward, double demand);
SfePayoffs sfe_payoffs(const SfeGame& game, const SfeTriple& intercepts);

}  // namespace brpsim
