#include "markets/settlement/imbalance_market.hpp"

#include "markets/settlement/design_table.hpp"
#include "markets/settlement/ledger.hpp"

namespace brpsim {
namespace {

constexpr std::size_t periods_at_a_time = 64;

}  // namespace

ImbalanceMarket::ImbalanceMarket(std::size_t lanes, double hours, const Value& design)
    : design_(make_design(design, lanes)),
      periods_(lanes),
      prices_(lanes),
      tariff_(lanes, hours),
      other_periods_(periods_at_a_time),
      other_prices_(periods_at_a_time) {
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    periods_[lane].lane = lane;
    periods_[lane].hours = hours;
  }
}

void ImbalanceMarket::use_design(const Value& design) { design_ = make_design(design, periods_.size()); }

void ImbalanceMarket::use_ladder(const Ladder& ladder, const BalancingRules& rules) {
  ladder_ = &ladder;
  rules_ = rules;
}

void ImbalanceMarket::clear(const double* day_ahead_prices, const double* system_imbalances_mw) {
  for (Period& period : periods_) {
    period.day_ahead_price = day_ahead_prices[period.lane];
    period.system_imbalance_mw = system_imbalances_mw[period.lane];
    clear_period(*ladder_, rules_, period);
  }
}

void ImbalanceMarket::set_prices() {
  design_->price(periods_, prices_);
  for (const Period& period : periods_) {
    const Prices& prices = prices_[period.lane];
    tariff_.when_short.set(period.lane, (period.day_ahead_price - prices.price_short) * period.hours);
    tariff_.when_long.set(period.lane, (period.day_ahead_price - prices.price_long) * period.hours);
  }
}

void ImbalanceMarket::cost_if(Cells cells, const double* imbalances_mw, const double* shifts_mw, double* costs) {
  for (std::size_t first = 0; first < cells.size(); first += periods_at_a_time) {
    const std::size_t count = std::min(periods_at_a_time, cells.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      Period& period = other_periods_[i] = periods_[cells.lane(first + i)];
      period.system_imbalance_mw += shifts_mw[first + i];
      clear_period(*ladder_, rules_, period);
    }
    design_->price(std::span(other_periods_).first(count), other_prices_);
    for (std::size_t i = 0, cell = first; i < count; ++i, ++cell) {
      costs[cell] = imbalance_cost(other_periods_[i], other_prices_[i], imbalances_mw[cell] + shifts_mw[cell]);
    }
  }
}

}  // namespace brpsim
