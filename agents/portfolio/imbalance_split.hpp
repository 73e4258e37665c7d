#pragma once

#include "agents/portfolio/group_settings.hpp"
#include "agents/portfolio/imbalance_path.hpp"
#include "engine/random/swings.hpp"
#include "markets/settlement/imbalance_market.hpp"

namespace brpsim {

// Divides a group's imbalance in a round over the settlement periods and accounts that the design has. The parts add
// up to the same whole under every design.
class ImbalanceSplit {
 public:
  ImbalanceSplit(const Batch& batch, const GroupSettings& settings, std::size_t steps);

  // `outages` are members' lost MW, which `imbalances_mw` already includes. That array must not move.
  void divide(std::int64_t round, const ImbalanceMarket& market, const double* imbalances_mw, const double* positions,
              const std::vector<std::pair<std::size_t, double>>& outages) {
    if (swings_.any()) swings_.advance(round);
    if (market.settled().size() > 1 || market.rulebook().consumption)
      return divide_in_parts(round, market, imbalances_mw, positions, outages);
    if (party_.parts.size() != 1) party_.parts = {{0, Account::production, imbalances_mw, settings_->size_mw, 1}};
  }

  // To the production account. Call it before the whole imbalances change by the same.
  void add(const ImbalancePath& reactions, std::size_t steps);

  [[nodiscard]] const PartyImbalances& party() const { return party_; }
  [[nodiscard]] const Swings& swings() const { return swings_; }

  void exchange(const StateExchange& state);

 private:
  void divide_in_parts(std::int64_t round, const ImbalanceMarket& market, const double* imbalances_mw,
                       const double* positions, const std::vector<std::pair<std::size_t, double>>& outages);
  void mean_over_steps(const double* imbalances_mw, std::size_t first, std::size_t count, double* to) const;

  const GroupSettings* settings_;
  Cells cells_;
  Swings swings_;
  Noise between_accounts_;
  Array<double> parts_mw_;
  PartyImbalances party_;
};

}  // namespace brpsim
