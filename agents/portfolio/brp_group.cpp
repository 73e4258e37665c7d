#include "agents/portfolio/brp_group.hpp"

#include "agents/learning/learner_table.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/portfolio/brp_group.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

void deliver_on(const GroupSettings& group, const double* positions, const float* noise, std::size_t count,
                double* imbalances_mw) {
  const Doubles size_mw = all(group.size_mw);
  const Doubles bias = all(group.error.mean);
  const Doubles sd = all(group.error.sd);
  for (std::size_t cell = 0; cell < count; cell += double_lanes) {
    const Doubles error = bias + sd * load_as_doubles(noise + cell);
    store(imbalances_mw + cell, size_mw * (load(positions + cell) + error));
  }
}

void settle_on(const Tariff& tariff, double size_mw, const double* imbalances_mw, std::size_t count, double* costs,
               float* cost_rates) {
  const Doubles per_portfolio_mwh = all(1 / (size_mw * tariff.hours));
  const auto when_short = tariff.when_short.by_cell();
  const auto when_long = tariff.when_long.by_cell();
  for (std::size_t cell = 0; cell < count; cell += double_lanes) {
    const Doubles mw = load(imbalances_mw + cell);
    const Doubles cost = mw * select(mw < all(0.0), load(when_short + cell), load(when_long + cell));
    store(costs + cell, cost);
    store(cost_rates + cell, cost * per_portfolio_mwh);
  }
}

// What other positions would have cost at the prices that came about.
void price_taker_on(const Tariff& tariff, double size_mw, const double* imbalances_mw, const double* positions,
                    std::span<const double> others, std::size_t count, CellTable& rates) {
  const Doubles per_mw = all(1 / size_mw);
  const Doubles per_hour = all(1 / tariff.hours);
  const Rows rows(rates);
  for (std::size_t tile = 0; tile < count; tile += tile_size) {
    HWY_ALIGN float errors[tile_size], when_short[tile_size], when_long[tile_size];
    for (std::size_t i = 0, cell = tile; i < tile_size; i += double_lanes, cell += double_lanes) {
      store(errors + i, load(imbalances_mw + cell) * per_mw - load(positions + cell));
      store(when_short + i, load(tariff.when_short.by_cell() + cell) * per_hour);
      store(when_long + i, load(tariff.when_long.by_cell() + cell) * per_hour);
    }
    for (std::size_t i = 0; i < tile_size; i += float_lanes) {
      const Floats error = load(errors + i), short_rate = load(when_short + i), long_rate = load(when_long + i);
      for (std::size_t k = 0; k < others.size(); ++k) {
        const Floats imbalance = error + static_cast<float>(others[k]);
        rows[tile + i].set(k, imbalance * select(imbalance < 0.0F, short_rate, long_rate));
      }
    }
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(deliver_on);
HWY_EXPORT(settle_on);
HWY_EXPORT(price_taker_on);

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
      errors_(batch, "error/" + settings.name, settings.count, settings.error, shocks_felt(settings, common_shocks)),
      learner_(make_learner({batch, settings.name, cells_, settings.learner, settings.options})),
      imbalances_mw_(cells_.array<double>()),
      costs_(cells_.array<double>()),
      cost_rates_(cells_.array<float>()) {
  if (!settings.starting_policies) return;
  const std::vector<State>& policies = *settings.starting_policies;
  for (std::size_t lane = 0; lane < cells_.width; ++lane) {
    learner_->exchange(StateExchange::adopting(policies[batch.replications[lane] % policies.size()], lane));
  }
}

void BrpGroup::choose(const Situation& situation) {
  positions_ = learner_->choose(situation);
  if (held_.empty()) return;
  held_positions_.assign(positions_, positions_ + cells_.padded());
  for (const auto& [cell, position] : held_) held_positions_[cell] = position;
  positions_ = held_positions_.data();
}

void BrpGroup::deliver(std::int64_t round) {
  HWY_DYNAMIC_DISPATCH(deliver_on)(*settings_, positions_, errors_.next(round), cells_.padded(), imbalances_mw_.data());
  for (const auto& [member, mw] : outages_) {
    for (std::size_t lane = 0; lane < cells_.width; ++lane) imbalances_mw_[cells_.at(member, lane)] -= mw;
  }
}

void BrpGroup::settle() {
  const auto settle_cells = HWY_DYNAMIC_DISPATCH(settle_on);
  settle_cells(market_->tariff(), settings_->size_mw, imbalances_mw_.data(), cells_.padded(), costs_.data(),
               cost_rates_.data());
}

void BrpGroup::learn(std::int64_t round) {
  learner_->learn({round, cost_rates_.data(), imbalances_mw_.data(), market_->tariff(), *this});
}

void BrpGroup::cost_rates(std::span<const double> positions, bool price_impact, CellTable& rates) {
  const double size_mw = settings_->size_mw;
  if (!price_impact) {
    const auto price_taker = HWY_DYNAMIC_DISPATCH(price_taker_on);
    return price_taker(market_->tariff(), size_mw, imbalances_mw_.data(), positions_, positions, cells_.padded(),
                       rates);
  }
  shifts_mw_.resize(cells_.size());
  other_costs_.resize(cells_.size());
  const double per_portfolio_mwh = 1 / (size_mw * market_->tariff().hours);
  for (std::size_t k = 0; k < positions.size(); ++k) {
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      shifts_mw_[cell] = size_mw * (positions[k] - positions_[cell]);
    market_->cost_if(cells_, imbalances_mw_.data(), shifts_mw_.data(), other_costs_.data());
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      *rates.at(cell, k) = static_cast<float>(other_costs_[cell] * per_portfolio_mwh);
    }
  }
}

void BrpGroup::repair_plant(std::size_t member, double mw) {
  outages_.erase(std::ranges::find(outages_, std::pair(member, mw)));
}

void BrpGroup::exchange(const StateExchange& state) {
  errors_.exchange(state.within("error"));
  learner_->exchange(state.within("learner"));
}

}  // namespace brpsim
#endif
