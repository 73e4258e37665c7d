// From imbalances to costs, for whole cell arrays. `count` is whole tiles.
#pragma once

#include "markets/settlement/imbalance_market.hpp"

namespace brpsim {

// At the round's prices. With `shifts_mw`, for imbalances that much longer.
void bill(const ImbalanceMarket& market, const PartyImbalances& party, const double* shifts_mw, std::size_t count,
          double* costs);
// At other prices than the round's, and without fines.
void bill_at(const std::vector<SettledPeriod>& periods, const Rulebook& rulebook, const PartyImbalances& party,
             std::size_t count, double* costs);

// Adds what the positions cost in the intraday market, beyond the day-ahead price. `factor` is the size times the
// hours.
void add_trading_costs(const double* positions, const LaneValues<double>& premium, double half_spread, double factor,
                       std::size_t count, double* costs);

// In a plain market, one pass gives the costs, their sum by lane, and the costs times `rate_factor` as floats.
struct Bills {
  double* costs = nullptr;
  double* totals = nullptr;
  float* rates = nullptr;
};
void bill_plainly(const Tariff& tariff, const double* imbalances_mw, Cells cells, double rate_factor, Bills bills);

// The energy of the imbalances whatever their sign, in MWh.
void absolute_energy(const ImbalanceMarket& market, const PartyImbalances& party, std::size_t count, double* mwh);

// Costs as floats, times a factor.
void to_rates(const double* costs, double factor, std::size_t count, float* rates);

// What other positions would have cost in a plain market at the prices that came about, per MWh of portfolio.
void plain_rates_of(std::span<const double> others, const Tariff& tariff, double size_mw, const double* imbalances_mw,
                    const double* positions, std::size_t count, CellTable& rates);

}  // namespace brpsim
