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

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(deliver_on);
HWY_EXPORT(settle_on);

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
                   const std::vector<LaneValues<float>>& common_shocks)
    : settings_(&settings),
      cells_{settings.count, batch.width()},
      errors_(batch, "error/" + settings.name, settings.count, settings.error, shocks_felt(settings, common_shocks)),
      learner_(make_learner({batch, settings.name, cells_, settings.learner, settings.options})),
      imbalances_mw_(cells_.array<double>()),
      costs_(cells_.array<double>()),
      cost_rates_(cells_.array<float>()) {}

void BrpGroup::deliver(std::int64_t round) {
  HWY_DYNAMIC_DISPATCH(deliver_on)(*settings_, positions_, errors_.next(round), cells_.padded(), imbalances_mw_.data());
  for (const auto& [member, mw] : outages_) {
    for (std::size_t lane = 0; lane < cells_.width; ++lane) imbalances_mw_[cells_.at(member, lane)] -= mw;
  }
}

void BrpGroup::settle(const Tariff& tariff) {
  const auto settle_cells = HWY_DYNAMIC_DISPATCH(settle_on);
  settle_cells(tariff, settings_->size_mw, imbalances_mw_.data(), cells_.padded(), costs_.data(), cost_rates_.data());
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
