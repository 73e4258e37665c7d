#include "agents/portfolio/brp_group.hpp"

#include "agents/portfolio/billing.hpp"
#include "agents/portfolio/common_shocks.hpp"
#include "engine/simd/arrays.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/portfolio/brp_group.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/sums-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

void deliver_on(const GroupSettings& group, const double* positions, const float* noise, Cells cells,
                double* imbalances_mw, double* totals_mw, double* total_positions) {
  const Doubles size_mw = all(group.size_mw);
  const Doubles bias = all(group.error.mean);
  const Doubles sd = all(group.error.sd);
  const auto imbalance_mw = [=](std::size_t cell) HWY_ATTR {
    const Doubles error = bias + sd * load_as_doubles(noise + cell);
    return size_mw * (load(positions + cell) + error);
  };
  fill_and_sum(cells, imbalances_mw, totals_mw, [&](std::size_t) HWY_ATTR { return imbalance_mw; });
  sum_by_lane(positions, cells, total_positions);
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(deliver_on);

namespace {

std::vector<CommonShock> shocks_loaded_on(const GroupSettings& settings, const Zone& zone) {
  std::vector<CommonShock> loaded;
  for (std::size_t k = 0; k < settings.loadings.size(); ++k) {
    if (settings.loadings[k] != 0)
      loaded.push_back({&zone.all<CommonShocks>().front()->values[k], static_cast<float>(settings.loadings[k])});
  }
  return loaded;
}

}  // namespace

BrpGroup::Trading::Trading(Zone& zone, const std::string& name)
    : payment(zone.ledger.open({name, account::intraday, "intraday energy"})),
      all_purchases_mw(zone.total("intraday_purchase_mw")),
      all_volume_mw(zone.total("intraday_volume_mw")),
      purchase_mw(zone.lanes),
      volume_mw(zone.lanes),
      premium(zone.lanes),
      tariff(zone.lanes, zone.hours) {}

BrpGroup::BrpGroup(Zone& zone, const GroupSettings& settings)
    : zone_(zone),
      settings_(settings),
      errors_(zone, settings, shocks_loaded_on(settings, zone)),
      split_(zone.batch, settings, zone.steps) {
  if (split_.swings().any()) zone.imbalance.follow_steps();
  if (settings.information) information_.emplace(zone, settings);
  if (settings.intraday) trading_.emplace(zone, settings.name);
  if (settings.trades_in_book)
    book_ = std::make_unique<BookTrading>(BookTrading{BookTrades(cells_), Tariff(zone.lanes, zone.hours)});
  decision_.situation = [this] { return situation(); };
  decision_.cost = [this](std::size_t cell) { return costs_[cell]; };
  decision_.imbalance_mw = [this](std::size_t cell) { return imbalances_mw_[cell]; };
}

void BrpGroup::open_round() {
  if (!information_) return;
  if (settings_.error.autocorrelation != 0) last_errors_ = errors_.level();
  drawn_errors_ = errors_.next();
  information_->receive(errors_);
}

Situation BrpGroup::situation() const {
  const Process& error = settings_.error;
  Situation known = zone_.situation();
  known.size_mw = settings_.size_mw;
  known.forecast.mean = known.last_error.mean = error.mean;
  if (error.autocorrelation != 0 && error.sd > 0) {
    known.last_error.surprise = (information_ ? last_errors_ : errors_.level()).data();
    known.last_error.sd = error.sd;
  }
  if (information_) information_->add_to(known);
  return known;
}

void BrpGroup::close_gate() {
  const ByCell<const double> chosen = decision_.choose();
  if (!trading_) return;
  Trading& trading = *trading_;
  sum_members(chosen.data(), cells_, trading.purchase_mw.data());
  sum_sizes(chosen.data(), cells_, trading.volume_mw.data());
  for (std::size_t lane = 0; lane < cells_.width; ++lane) {
    trading.all_purchases_mw[lane] += trading.purchase_mw[lane] *= settings_.size_mw;
    trading.all_volume_mw[lane] += trading.volume_mw[lane] *= settings_.size_mw;
  }
}

void BrpGroup::deliver() {
  if (!information_) drawn_errors_ = errors_.next();
  HWY_DYNAMIC_DISPATCH(deliver_on)
  (settings_, positions().data(), drawn_errors_, cells_, imbalances_mw_.data(), total_imbalance_mw_.data(),
   total_position_.data());
  for (const auto& [member, mw] : outages_) {
    for (std::size_t lane = 0; lane < cells_.width; ++lane) imbalances_mw_[cells_.at(member, lane)] -= mw;
  }
  if (!outages_.empty()) sum_members(imbalances_mw_.data(), cells_, total_imbalance_mw_.data());
  split_.divide(zone_.round, market_, imbalances_mw_.data(), positions().data(), outages_);

  accumulate(zone_.imbalance.mean_mw.data(), total_imbalance_mw_.data(), cells_.width);
  for (std::size_t step = 0; split_.swings().any() && step < zone_.steps; ++step) {
    sum_members(split_.swings().at(step), cells_, lane_sums_.data());
    accumulate(zone_.imbalance.swings_mw[step].data(), lane_sums_.data(), cells_.width);
  }
}

void BrpGroup::add_reactions(const ImbalancePath& reactions) {
  split_.add(reactions, zone_.steps);
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) imbalances_mw_[cell] += reactions.mean_mw(cell);
  sum_members(imbalances_mw_.data(), cells_, total_imbalance_mw_.data());
}

void BrpGroup::add_asset_costs(ByCell<const double> costs) {
  asset_costs_.resize(cells_.padded());
  accumulate(asset_costs_.data(), costs.data(), cells_.padded());
}

void BrpGroup::settle() {
  refunds_.clear();
  if (market_.is_plain() && !settings_.is_trader) {
    return bill_plainly(market_.tariff(), imbalances_mw_.data(), cells_, per_portfolio_mwh_,
                        {.costs = costs_.data(), .totals = bill_.data(), .rates = cost_rates_.data()});
  }
  bill(market_, split_.party(), nullptr, cells_.padded(), costs_.data());
  sum_up_costs();
}

void BrpGroup::sum_up_costs() {
  sum_members(costs_.data(), cells_, bill_.data());
  to_rates(costs_.data(), per_portfolio_mwh_, cells_.padded(), cost_rates_.data());
}

void BrpGroup::add_absolute_energy(ByLane<double> mwh) {
  absolute_mwh_.resize(cells_.padded());
  absolute_energy(market_, split_.party(), cells_.padded(), absolute_mwh_.data());
  sum_members(absolute_mwh_.data(), cells_, lane_sums_.data());
  accumulate(mwh.data(), lane_sums_.data(), cells_.width);
}

void BrpGroup::refund(std::span<const RefundRate> rates) {
  absolute_mwh_.resize(cells_.padded());
  refunds_.resize(cells_.padded());
  refund_rates_ = rates;
  for (std::size_t cell = 0; cell < cells_.padded(); ++cell) {
    const RefundRate& rate = rates[cells_.lane(cell)];
    refunds_[cell] = rate.per_mw_of_size * settings_.size_mw + rate.per_mwh_of_imbalance * absolute_mwh_[cell];
    costs_[cell] -= refunds_[cell];
  }
  sum_up_costs();
}

void BrpGroup::report() {
  if (information_) information_->report(positions());
  if (trading_) pay_for_trades(*trading_);
  if (book_) pay_for_trades(*book_);
  const double per_member = 1 / static_cast<double>(settings_.count);
  const double per_mwh = per_portfolio_mwh_;
  const double hours = zone_.hours;
  const bool has_assets = !asset_costs_.empty();
  if (has_assets) {
    // The rule that chooses positions has its rates already, and so is spared this noise.
    accumulate(costs_.data(), asset_costs_.data(), cells_.padded());
    sum_members(costs_.data(), cells_, lane_sums_.data());
    std::ranges::fill(asset_costs_, 0);
  }
  const ByLane<const double> costs = trading_ || book_ || has_assets ? ByLane<double>(lane_sums_) : bill_;
  for_each_lane(cells_.width, [&](std::size_t lane) {
    const double cost = costs[lane];
    energy_[lane] = zone_.day_ahead_price[lane] * total_imbalance_mw_[lane] * hours;
    brp_cost_[lane] += cost;
    mean_position_[lane] = total_position_[lane] * per_member;
    mean_cost_[lane] = cost * per_member;
    cost_per_mwh_[lane] = cost * per_member * per_mwh;
  });
}

void BrpGroup::pay_for_trades(Trading& trading) {
  const double hours = zone_.hours;
  const double half_spread = settings_.intraday.value_or(IntradayTerms()).half_spread;
  for (std::size_t lane = 0; lane < cells_.width; ++lane) {
    const double premium = zone_.intraday_premium(lane);
    const double spreads = half_spread * trading.volume_mw[lane] * hours;
    trading.payment[lane] = zone_.intraday_price[lane] * trading.purchase_mw[lane] * hours + spreads;
    lane_sums_[lane] = bill_[lane] + premium * trading.purchase_mw[lane] * hours + spreads;
    trading.premium.set(lane, premium);
    set_tariff(trading.tariff, lane, premium);
  }
  add_trading_costs(positions().data(), trading.premium, half_spread, settings_.size_mw * hours, cells_.padded(),
                    costs_.data());
  to_rates(costs_.data(), per_portfolio_mwh_, cells_.padded(), cost_rates_.data());
}

void BrpGroup::pay_for_trades(BookTrading& book) {
  for (std::size_t lane = 0; lane < cells_.width; ++lane) set_tariff(book.tariff, lane, zone_.intraday_premium(lane));
  accumulate(costs_.data(), book.trades.premiums_paid.data(), cells_.padded());
  sum_members(costs_.data(), cells_, lane_sums_.data());
  to_rates(costs_.data(), per_portfolio_mwh_, cells_.padded(), cost_rates_.data());
}

void BrpGroup::set_tariff(Tariff& tariff, std::size_t lane, double premium) const {
  tariff.when_short.set(lane, market_.tariff().when_short[lane] + premium * zone_.hours);
  tariff.when_long.set(lane, market_.tariff().when_long[lane] + premium * zone_.hours);
}

void BrpGroup::learn() {
  decision_.learn({.round = zone_.round,
                   .cost_rate = cost_rates_.data(),
                   .imbalance_mw = imbalances_mw_.data(),
                   .tariff = trading_ ? trading_->tariff
                             : book_  ? book_->tariff
                                      : market_.tariff(),
                   .hindsight = hindsight_,
                   .rounds_since_reform = zone_.round - zone_.last_reform});
}

void BrpGroup::repair_plant(std::size_t member, double mw) {
  outages_.erase(std::ranges::find(outages_, std::pair(member, mw)));
}

void BrpGroup::exchange(const StateExchange& state) {
  const StateExchange own = state.within("brps/" + settings_.name);
  errors_.exchange(own);
  split_.exchange(own);
}

}  // namespace brpsim
#endif
