#include "tools/history/position/position_backtest.hpp"

#include <cmath>

#include "tools/history/position/foresight.hpp"
#include "tools/history/position/spread_forecast.hpp"

namespace brpsim {
namespace {

// What a party gains in a period by being `mw` longer, before it pays for that energy. All of its imbalance is settled
// at the price that its own change has moved.
double settlement_gain(const TradedPeriod& period, double mw, double impact) {
  const auto paid = [&](double own_mw) {
    return own_mw * (own_mw < 0 ? period.prices.price_short : period.prices.price_long);
  };
  const double after_mw = period.own_imbalance_mw + mw;
  return (paid(after_mw) - paid(period.own_imbalance_mw) - impact * mw * after_mw) * period.hours();
}

double position_gain(const TradedPeriod& period, double mw, double impact, double cost) {
  return settlement_gain(period, mw, impact) - (period.trading_price * mw + cost * std::abs(mw)) * period.hours();
}

// The gain is a parabola between its kinks, so the best position is at a kink, a limit or the top of one.
double best_gain_in_hindsight(const TradedPeriod& period, double limit_mw, double impact, double cost) {
  std::vector<double> candidates{limit_mw, -limit_mw, -period.own_imbalance_mw};
  for (const double price : {period.prices.price_short, period.prices.price_long}) {
    for (const double sign : {-1.0, 1.0}) {
      if (impact > 0)
        candidates.push_back((price - period.trading_price - sign * cost) / (2 * impact) - period.own_imbalance_mw / 2);
    }
  }
  double best = 0;
  for (const double mw : candidates)
    best = std::max(best, position_gain(period, std::clamp(mw, -limit_mw, limit_mw), impact, cost));
  return best;
}

// Where the expected gain from a little more is 0. The party's own imbalance is taken to be normal.
double best_position(const Outlook& outlook, double limit_mw, double impact, double cost) {
  const auto margin = [&](double mw) {
    const double chance_long = std::erfc(-(outlook.own_mw + mw) / (std::sqrt(2.0) * outlook.own_sd_mw + 1e-9)) / 2;
    return std::lerp(outlook.short_spread, outlook.long_spread, chance_long) - impact * (2 * mw + outlook.own_mw);
  };
  const double sign = margin(0) > 0 ? 1 : -1;
  if (sign * margin(0) <= cost) return 0;
  if (sign * margin(sign * limit_mw) >= cost) return sign * limit_mw;
  double low = 0;
  double high = limit_mw;
  for (int halving = 0; halving < 20; ++halving)
    (sign * margin(sign * (low + high) / 2) > cost ? low : high) = (low + high) / 2;
  return sign * low;
}

// Its output is not traded, but left as imbalance.
class BatteryRun {
 public:
  explicit BatteryRun(const FlexibilitySettings& settings) : settings_(settings), unit_(settings, true) {}

  void learn(TradedPeriod published) {
    // It does not trade, so an intraday index means nothing to it.
    published.trading_price = published.day_ahead_price;
    forecast_.learn(with_a_reading(published));
  }

  void run(const TradedPeriod& recorded, double impact, Instant wall) {
    const TradedPeriod period = with_a_reading(recorded);
    const auto day = std::chrono::floor<std::chrono::days>(wall);
    const double hours = period.hours();
    const Outlook outlook = forecast_.look_ahead(period.day_ahead_price, in_hours(wall - day));
    const double price = outlook.reference_price + (outlook.short_spread + outlook.long_spread) / 2;
    const double half_gap = std::max(outlook.short_spread - outlook.long_spread, 0.0) / 2;
    unit_.open_round(price, static_cast<std::size_t>(in_hours(wall - day)), std::exchange(day_, day) != day);
    // Where the record has no price it rests, because what it took in there would be free.
    const bool is_priced = !std::isnan(period.prices.price_short + period.prices.price_long);
    const double mw = outlook.is_ready && is_priced
                          ? unit_.best_output(price - impact * outlook.own_mw, 2 * impact, half_gap, hours)
                          : 0;
    conduct_.mw.push_back(mw);
    conduct_.gains.push_back(is_priced ? settlement_gain(period, mw, impact) - unit_.wear_of(mw, hours) : NAN);
    unit_.run(mw, hours);
    if (outlook.has_price) unit_.learn(price - half_gap, price + half_gap, hours);
    if (!is_priced) return;
    // No MWh can get a better price than the better side's, moved by the party's own imbalance.
    const auto [lowest, highest] = std::minmax(period.prices.price_short, period.prices.price_long);
    const double moved = impact * period.own_imbalance_mw;
    offers_.push_back({hours, highest - moved - settings_.wear, lowest - moved + settings_.wear});
  }

  Conduct finish() {
    conduct_.foresight_bound = most_a_store_can_earn(settings_.battery, offers_);
    return std::move(conduct_);
  }

 private:
  // Where the party's own reading is missing, the battery is settled as if it stood alone.
  static TradedPeriod with_a_reading(TradedPeriod period) {
    if (std::isnan(period.own_imbalance_mw)) period.own_imbalance_mw = 0;
    return period;
  }

  const FlexibilitySettings& settings_;
  SpreadForecast forecast_;
  Flexibility unit_;
  std::chrono::sys_days day_;
  Conduct conduct_;
  std::vector<StorePrices> offers_;
};

}  // namespace

bool TradedPeriod::is_whole() const {
  return !std::isnan(prices.price_short + prices.price_long + trading_price + own_imbalance_mw);
}

PositionBacktest walk_forward(const std::vector<TradedPeriod>& periods, const PositionOptions& options) {
  PositionBacktest result;
  SpreadForecast forecast;
  std::optional<BatteryRun> battery;
  if (options.battery) battery.emplace(*options.battery);
  std::size_t published = 0;
  for (const TradedPeriod& period : periods) {
    for (; periods[published].end <= period.start - options.gate; ++published) {
      forecast.learn(periods[published]);
      if (battery) battery->learn(periods[published]);
    }
    const Instant wall = period.start + options.zone.offset_at(period.start);
    const Outlook outlook =
        forecast.look_ahead(period.day_ahead_price, in_hours(wall - std::chrono::floor<std::chrono::days>(wall)));
    const double impact = result.last_impact = options.impact.value_or(forecast.impact());
    const double limit_mw = result.last_limit_mw = options.limit_mw.value_or(2 * forecast.usual_imbalance_mw());
    const double mw = outlook.is_ready ? best_position(outlook, limit_mw, impact, options.trading_cost) : 0;
    result.position.mw.push_back(mw + 0.0);
    result.position.gains.push_back(period.is_whole() ? position_gain(period, mw, impact, options.trading_cost) : NAN);
    if (period.is_whole())
      result.position.foresight_bound += best_gain_in_hindsight(period, limit_mw, impact, options.trading_cost);
    if (battery) battery->run(period, impact, wall);
  }
  if (battery) result.battery = battery->finish();
  return result;
}

}  // namespace brpsim
