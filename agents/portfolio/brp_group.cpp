#include "agents/portfolio/brp_group.hpp"

#include <cmath>
#include <limits>

#include "agents/learning/learner_table.hpp"
#include "agents/portfolio/billing.hpp"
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

std::vector<CommonShock> shocks_felt(const GroupSettings& settings, const std::vector<LaneValues<float>>& shocks) {
  std::vector<CommonShock> felt;
  for (std::size_t k = 0; k < settings.loadings.size(); ++k) {
    if (settings.loadings[k] != 0) felt.push_back({&shocks[k], static_cast<float>(settings.loadings[k])});
  }
  return felt;
}

}  // namespace

BrpGroup::BrpGroup(const Batch& batch, const GroupSettings& settings,
                   const std::vector<LaneValues<float>>& common_shocks, ImbalanceMarket& market)
    : settings_(&settings),
      market_(&market),
      cells_{settings.count, batch.width()},
      per_portfolio_mwh_(1 / (settings.size_mw * market.tariff().hours)),
      errors_(batch, "error/" + settings.name, settings.count, settings.error, shocks_felt(settings, common_shocks)),
      split_(batch, settings, market.steps()),
      learner_(make_learner({batch, settings.name, cells_, settings.learner, settings.options})),
      imbalances_mw_(cells_.array<double>()),
      costs_(cells_.array<double>()),
      cost_rates_(cells_.array<float>()),
      total_position_(cells_.width),
      total_imbalance_mw_(cells_.width),
      total_cost_(cells_.width) {
  if (!settings.starting_policies) return;
  const std::vector<State>& policies = *settings.starting_policies;
  for (std::size_t lane = 0; lane < cells_.width; ++lane) {
    learner_->exchange(StateExchange::adopting(policies[batch.replications[lane] % policies.size()], lane));
  }
}

void BrpGroup::choose(const Situation& situation, const double* traded) {
  positions_ = traded != nullptr ? traded : learner_->choose(situation);
  if (held_.empty()) return;
  // A cell's latest hold counts. Earlier ones are dropped, so that holding anew every round takes no more memory.
  held_positions_.assign(cells_.padded(), std::numeric_limits<double>::quiet_NaN());
  std::size_t first_kept = held_.size();
  for (std::size_t entry = held_.size(); entry-- > 0;) {
    const auto [cell, position] = held_[entry];
    if (!std::isnan(held_positions_[cell])) continue;
    held_positions_[cell] = position;
    held_[--first_kept] = {cell, position};
  }
  held_.erase(held_.begin(), held_.begin() + static_cast<std::ptrdiff_t>(first_kept));
  for (std::size_t cell = 0; cell < held_positions_.size(); ++cell) {
    if (std::isnan(held_positions_[cell])) held_positions_[cell] = positions_[cell];
  }
  positions_ = held_positions_.data();
}

void BrpGroup::deliver(std::int64_t round) {
  HWY_DYNAMIC_DISPATCH(deliver_on)
  (*settings_, positions_, errors_.next(round), cells_, imbalances_mw_.data(), total_imbalance_mw_.data(),
   total_position_.data());
  for (const auto& [member, mw] : outages_) {
    for (std::size_t lane = 0; lane < cells_.width; ++lane) imbalances_mw_[cells_.at(member, lane)] -= mw;
  }
  if (!outages_.empty()) sum_members(imbalances_mw_.data(), cells_, total_imbalance_mw_.data());
  split_.divide(round, *market_, imbalances_mw_.data(), positions_, outages_);
}

void BrpGroup::settle() {
  refunds_.clear();
  if (market_->is_plain() && !settings_->is_trader) {
    return bill_plainly(market_->tariff(), imbalances_mw_.data(), cells_, per_portfolio_mwh_,
                        {costs_.data(), total_cost_.data(), cost_rates_.data()});
  }
  bill(*market_, split_.party(), nullptr, cells_.padded(), costs_.data());
  sum_up_costs();
}

void BrpGroup::sum_up_costs() {
  sum_members(costs_.data(), cells_, total_cost_.data());
  to_rates(costs_.data(), per_portfolio_mwh_, cells_.padded(), cost_rates_.data());
}

const double* BrpGroup::absolute_mwh() {
  absolute_mwh_.resize(cells_.padded());
  absolute_energy(*market_, split_.party(), cells_.padded(), absolute_mwh_.data());
  return absolute_mwh_.data();
}

void BrpGroup::refund(std::span<const RefundRate> rates) {
  absolute_mwh_.resize(cells_.padded());
  refunds_.resize(cells_.padded());
  for (std::size_t cell = 0; cell < cells_.padded(); ++cell) {
    const RefundRate& rate = rates[cells_.lane(cell)];
    refunds_[cell] = rate.per_mw_of_size * settings_->size_mw + rate.per_mwh_of_imbalance * absolute_mwh_[cell];
    costs_[cell] -= refunds_[cell];
  }
  sum_up_costs();
}

void BrpGroup::learn(std::int64_t round) {
  learner_->learn({round, cost_rates_.data(), imbalances_mw_.data(), market_->tariff(), *this});
}

void BrpGroup::cost_rates(std::span<const double> positions, bool price_impact, CellTable& rates) {
  const double size_mw = settings_->size_mw;
  const std::size_t count = cells_.padded();
  if (!price_impact && market_->is_plain() && refunds_.empty() && !settings_->is_trader) {
    return plain_rates_of(positions, market_->tariff(), size_mw, imbalances_mw_.data(), positions_, count, rates);
  }
  shifts_mw_.resize(count);
  other_costs_.resize(count);
  for (std::size_t k = 0; k < positions.size(); ++k) {
    for (std::size_t cell = 0; cell < count; ++cell) shifts_mw_[cell] = size_mw * (positions[k] - positions_[cell]);
    if (price_impact) {
      market_->cost_if(cells_, split_.party(), shifts_mw_.data(), other_costs_.data());
    } else {
      bill(*market_, split_.party(), shifts_mw_.data(), count, other_costs_.data());
    }
    // A refund is taken as given.
    for (std::size_t cell = 0; cell < refunds_.size(); ++cell) other_costs_[cell] -= refunds_[cell];
    for (std::size_t tile = 0; tile < count; tile += tile_size) {
      float* column = rates.at(tile, k);
      for (std::size_t i = 0; i < tile_size; ++i)
        column[i] = static_cast<float>(other_costs_[tile + i] * per_portfolio_mwh_);
    }
  }
}

void BrpGroup::repair_plant(std::size_t member, double mw) {
  outages_.erase(std::ranges::find(outages_, std::pair(member, mw)));
}

void BrpGroup::exchange(const StateExchange& state) {
  errors_.exchange(state.within("error"));
  split_.exchange(state);
  learner_->exchange(state.within("learner"));
}

}  // namespace brpsim
#endif
