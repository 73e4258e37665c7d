#include "agents/portfolio/brp_hindsight.hpp"

#include "agents/portfolio/billing.hpp"
#include "agents/portfolio/brp_group.hpp"
#include "engine/simd/arrays.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/portfolio/brp_hindsight.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Central differences of a cost, for the first derivative and the second.
void differences_on(const double* longer, const double* same, const double* shorter, double first_factor,
                    double second_factor, std::size_t count, double* first, float* second) {
  for (std::size_t cell = 0; cell < count; cell += double_lanes) {
    const Doubles above = load(longer + cell), below = load(shorter + cell);
    store(first + cell, first_factor * (above - below));
    store(second + cell, second_factor * (above + below - 2.0 * load(same + cell)));
  }
}

// Adds a BRP's effect on the imbalance prices and on the intraday price to its margin at the prices that came about.
void whole_margins_on(const double* own_margins, const double* longer, const double* shorter,
                      const LaneValues<double>& per_shift, double per_hour, const LaneValues<double>& premium,
                      const double* positions, double impact, std::size_t count, float* margins) {
  const auto per_shift_of = per_shift.by_cell(), premium_of = premium.by_cell();
  for (std::size_t cell = 0; cell < count; cell += double_lanes) {
    const Doubles through_prices = (load(longer + cell) - load(shorter + cell)) * load(per_shift_of + cell);
    store(margins + cell, per_hour * (load(own_margins + cell) + through_prices) + load(premium_of + cell) +
                              impact * load(positions + cell));
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(differences_on);
HWY_EXPORT(whole_margins_on);

std::optional<SteppedRound> BrpHindsight::stepped_round(std::size_t positions, double least, double most) {
  const GroupSettings& settings = group_.settings();
  if (group_.has_refund() || settings.is_trader || settings.trades_in_book) return std::nullopt;
  const Cells cells = group_.cells();
  const auto [least_taken, most_taken] = extremes_of(group_.positions().data(), cells.size());
  if (!steps_.tabulate(zone_.balancing, settings.size_mw * (least - most_taken),
                       settings.size_mw * (most - least_taken), std::min<std::size_t>(cells.members * positions, 64)))
    return std::nullopt;
  for (std::size_t lane = 0; lane < zone_.lanes && settings.intraday; ++lane)
    premium_.set(lane, zone_.intraday_premium(lane));
  return SteppedRound{.steps = steps_,
                      .imbalances_mw = group_.imbalances_mw().data(),
                      .positions = group_.positions().data(),
                      .cells = cells.padded(),
                      .size_mw = settings.size_mw,
                      .hours = zone_.hours,
                      .intraday = settings.intraday ? &*settings.intraday : nullptr,
                      .intraday_premium = premium_};
}

void BrpHindsight::cost_rates(std::span<const double> positions, bool price_impact, CellTable& rates) {
  const GroupSettings& settings = group_.settings();
  const std::size_t count = group_.cells().padded();
  const ImbalanceMarket& market = zone_.balancing;
  if (!price_impact && market.is_plain() && !group_.has_refund() && !settings.is_trader && !settings.intraday &&
      !settings.trades_in_book) {
    return plain_rates_of(positions, market.tariff(), settings.size_mw, group_.imbalances_mw().data(),
                          group_.positions().data(), count, rates);
  }
  if (price_impact) {
    if (const auto round = stepped_round(positions.size(), std::ranges::min(positions), std::ranges::max(positions)))
      return stepped_rates_of(*round, positions, rates);
  }
  for (std::size_t k = 0; k < positions.size(); ++k) {
    positions_.assign(count, positions[k]);
    cost_rates_at(positions_.data(), price_impact, rates, k);
  }
}

void BrpHindsight::cost_rates_at(const double* positions, bool price_impact, CellTable& rates, std::size_t column) {
  const GroupSettings& settings = group_.settings();
  const double size_mw = settings.size_mw;
  const Cells cells = group_.cells();
  const std::size_t count = cells.padded();
  if (price_impact && zone_.balancing.rulebook().prices->follows_steps()) {
    const auto [least, most] = extremes_of(positions, cells.size());
    if (const auto round = stepped_round(1, least, most)) return stepped_rates_at(*round, positions, rates, column);
  }
  const ByCell<const double> taken = group_.positions();
  shifts_mw_.resize(count);
  costs_.resize(count);
  for (std::size_t cell = 0; cell < count; ++cell) shifts_mw_[cell] = size_mw * (positions[cell] - taken[cell]);
  if (price_impact) {
    zone_.balancing.cost_if(cells, group_.accounts(), shifts_mw_.data(), costs_.data());
  } else {
    bill(zone_.balancing, group_.accounts(), shifts_mw_.data(), count, costs_.data());
  }
  // A refund is taken as given.
  for (std::size_t cell = 0; cell < count && group_.has_refund(); ++cell) costs_[cell] -= group_.refund_of(cell);
  for (std::size_t cell = 0; cell < cells.size() && settings.intraday; ++cell) {
    const double premium =
        zone_.intraday_premium(cells.lane(cell)) + (price_impact ? settings.intraday->impact * shifts_mw_[cell] : 0);
    costs_[cell] += settings.intraday->cost_per_hour(premium, size_mw * positions[cell]) * zone_.hours;
  }
  for (std::size_t cell = 0; cell < cells.size() && settings.trades_in_book; ++cell) {
    const BookTrades& trades = group_.book_trades();
    const double moved = price_impact ? trades.impact[cells.lane(cell)] * shifts_mw_[cell] / 2 : 0;
    costs_[cell] +=
        trades.premiums_paid[cell] + (trades.marginal_premiums[cell] + moved) * shifts_mw_[cell] * zone_.hours;
  }
  const double per_portfolio_mwh = 1 / (size_mw * zone_.hours);
  for (std::size_t tile = 0; tile < count; tile += tile_size) {
    float* to = rates.at(tile, column);
    for (std::size_t i = 0; i < tile_size; ++i) to[i] = static_cast<float>(costs_[tile + i] * per_portfolio_mwh);
  }
}

void BrpHindsight::prepare_margins() {
  const GroupSettings& settings = group_.settings();
  probe_ = zone_.all<PriceProbe>().front();
  all_groups_ = zone_.all<BrpGroup>();
  for (const BrpGroup* group : all_groups_)
    all_size_mw_ += static_cast<double>(group->settings().count) * group->settings().size_mw;
  for (Array<double>* array : {&shifts_mw_, &costs_, &longer_, &shorter_, &own_margins_})
    array->resize(group_.cells().padded());
  margins_ = curvatures_ = group_.cells().array<float>();

  // The cost has a kink where two prices meet. The nudge rounds it off, over less than the error does anyway.
  const double unknown_share = 1 - (settings.information ? settings.information->own : 0);
  const std::vector<double>& options = zone_.decision(settings.name).settings().options;
  const double range = options.size() < 2 ? 0.2 : std::ranges::max(options) - std::ranges::min(options);
  nudge_mw_ = settings.size_mw *
              (settings.error.sd > 0 ? settings.error.sd * std::max(std::sqrt(unknown_share) / 4, 0.02) : range / 500);
}

Margins BrpHindsight::margins() {
  if (probe_ == nullptr) prepare_margins();
  const GroupSettings& settings = group_.settings();
  const IntradayTerms intraday = settings.intraday.value_or(IntradayTerms());
  const ImbalanceMarket& market = zone_.balancing;
  const PartyImbalances& accounts = group_.accounts();
  const std::size_t count = group_.cells().padded();
  const PriceProbe::Result& probe = probe_->result();
  const double per_hour = 1 / zone_.hours;
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    const double per_shift = 1 / (2 * probe.shift_mw[lane]);
    const double impact = settings.trades_in_book ? group_.book_trades().impact[lane] : intraday.impact;
    const double slope = (probe.when_short[lane] + probe.when_long[lane]) / 2 * per_hour + impact;
    per_shift_.set(lane, per_shift);
    premium_.set(lane, settings.intraday ? zone_.intraday_premium(lane) : 0);
    price_slope_.set(lane, static_cast<float>(settings.size_mw * slope));
    per_system_spread_.set(lane, static_cast<float>(settings.size_mw * per_shift * 0.4));
  }

  bill(market, accounts, nullptr, count, costs_.data());
  std::ranges::fill(shifts_mw_, nudge_mw_);
  bill(market, accounts, shifts_mw_.data(), count, longer_.data());
  std::ranges::fill(shifts_mw_, -nudge_mw_);
  bill(market, accounts, shifts_mw_.data(), count, shorter_.data());
  HWY_DYNAMIC_DISPATCH(differences_on)
  (longer_.data(), costs_.data(), shorter_.data(), 1 / (2 * nudge_mw_),
   settings.size_mw * per_hour / (nudge_mw_ * nudge_mw_), count, own_margins_.data(), curvatures_.data());
  if (group_.has_refund()) add_refund_margins(probe);

  bill_at(probe.longer, market.rulebook(), accounts, count, longer_.data());
  bill_at(probe.shorter, market.rulebook(), accounts, count, shorter_.data());
  HWY_DYNAMIC_DISPATCH(whole_margins_on)
  (own_margins_.data(), longer_.data(), shorter_.data(), per_shift_, per_hour, premium_, group_.positions().data(),
   intraday.impact * settings.size_mw, count, margins_.data());
  if (settings.trades_in_book) add_book_margins();
  return {.cost = margins_.data(),
          .own_curvature = curvatures_.data(),
          .price_slope = price_slope_.by_cell(),
          .per_system_spread = per_system_spread_.by_cell(),
          .half_spread = static_cast<float>(intraday.half_spread),
          .crowd = probe.crowd.by_cell(),
          .signal_crowd = probe.signal_crowd.by_cell()};
}

// A book charges each MW its own price, so the last one's is the margin. Asking for more than the book holds changes
// nothing, and would let a rule drift off, so that part counts as dearer still.
void BrpHindsight::add_book_margins() {
  const BookTrades& trades = group_.book_trades();
  const Cells cells = group_.cells();
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const double unfilled = group_.chosen_positions()[cell] - trades.positions[cell];
    const double slope = 2 * std::abs(price_slope_[cells.lane(cell)]) + std::abs(curvatures_[cell]);
    margins_[cell] += static_cast<float>(trades.marginal_premiums[cell] + slope * unfilled);
  }
}

// A BRP gets back a share of what it pays, and of what its effect on prices makes everyone pay. All that it needs to
// know of the others is how much they were short and long in total.
void BrpHindsight::add_refund_margins(const PriceProbe::Result& probe) {
  const Cells cells = group_.cells();
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    double net_mw = 0;
    for (const BrpGroup* group : all_groups_) net_mw += group->total_imbalance_mw()[lane];
    const RefundRate rate = group_.refund_rates()[lane];
    const double either_way_mw = rate.all_imbalance_mwh / zone_.hours;
    const double rest_mw = zone_.imbalance.mean_mw[lane] - net_mw;
    const double balance_margin = (std::max(rest_mw, 0.0) + (net_mw + either_way_mw) / 2) * probe.when_long[lane] +
                                  (std::min(rest_mw, 0.0) + (net_mw - either_way_mw) / 2) * probe.when_short[lane] -
                                  probe.outlay[lane];
    for (std::size_t member = 0; member < cells.members; ++member) {
      const std::size_t cell = cells.at(member, lane);
      const double mw = group_.imbalances_mw()[cell];
      const double share = rate.goes_by_imbalance ? std::min(std::abs(mw) / either_way_mw, 1.0)
                                                  : group_.settings().size_mw / all_size_mw_;
      const double for_larger_share =
          rate.per_mwh_of_imbalance * zone_.hours * (1 - share) * std::clamp(mw / nudge_mw_, -1.0, 1.0);
      own_margins_[cell] -= share * (own_margins_[cell] + balance_margin) + for_larger_share;
    }
  }
}

}  // namespace brpsim
#endif
