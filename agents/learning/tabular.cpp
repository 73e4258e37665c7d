#include "agents/learning/tabular.hpp"

#include <array>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/tabular.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// With a count known when compiling, the loops over options unroll and the weights stay in registers.
template <std::size_t KnownCount>
bool pick_with_count(CellTable& table, const float* uniforms, std::size_t end, std::int32_t* chosen) {
  const std::size_t count = KnownCount > 0 ? KnownCount : table.columns();
  const Rows rows(table, count);
  Mask drifted = all(1.0F) < 0.0F;
  for (std::size_t cell = 0; cell < end; cell += float_lanes) {
    const Row weights = rows[cell];
    Floats total = weights[0];
#pragma GCC unroll 16
    for (std::size_t k = 1; k < count; ++k) total = total + weights[k];
    drifted = hn::Or(drifted, out_of_range(total));
    const Floats threshold = load(uniforms + cell) * total;
    Floats running = weights[0];
    Ints passed = all(0);
#pragma GCC unroll 16
    for (std::size_t k = 1; k < count; ++k) {
      passed = passed - hn::BitCast(IntTag(), hn::VecFromMask(FloatTag(), running < threshold));
      running = running + weights[k];
    }
    store(chosen + cell, passed);
  }
  return !any(drifted);
}

template <std::size_t... Counts>
constexpr auto pickers(std::index_sequence<Counts...> /*counts*/) {
  return std::array{&pick_with_count<Counts>...};
}

// False if some cell's weights are out of range.
bool pick_on(CellTable& table, const float* uniforms, std::size_t end, std::int32_t* chosen) {
  static constexpr auto by_count = pickers(std::make_index_sequence<14>());
  return by_count[table.columns() < by_count.size() ? table.columns() : 0](table, uniforms, end, chosen);
}

void normalise_on(CellTable& table, std::size_t end) {
  for (std::size_t cell = 0; cell < end; cell += float_lanes) {
    const Row weights = Rows(table)[cell];
    const Floats total = total_of(weights, table.columns());
    if (!any(out_of_range(total))) continue;
    for (std::size_t k = 0; k < table.columns(); ++k) {
      weights.set(k, select(out_of_range(total), select(total > 0.0F, weights[k] / total, all(1.0F)), weights[k]));
    }
  }
}

void mean_policy_on(CellTable& table, Cells cells, double* probabilities) {
  const std::size_t count = table.columns();
  HWY_ALIGN float shares[tile_size];
  for (std::size_t cell = 0; cell < cells.size(); cell += float_lanes) {
    const Row weights = Rows(table)[cell];
    const Floats scale = 1.0F / total_of(weights, count);
    const std::size_t used = std::min(float_lanes, cells.size() - cell);
    for (std::size_t k = 0; k < count; ++k) {
      store(shares, weights[k] * scale);
      for (std::size_t i = 0; i < used; ++i) probabilities[k * cells.width + cells.lane(cell + i)] += shares[i];
    }
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(pick_on);
HWY_EXPORT(normalise_on);
HWY_EXPORT(mean_policy_on);

TabularLearner::TabularLearner(const LearnerSetup& setup, std::size_t contexts)
    : AdaptiveLearner(setup),
      options_(setup.options),
      weights_(cells_, options_.size(), 1),
      chosen_(cells_.array<std::int32_t>()),
      risk_(setup, contexts * options_.size()),
      positions_(cells_.array<double>()),
      uniforms_(setup.batch, "choice/" + setup.name, cells_.members, Distribution::uniform()) {}

const double* TabularLearner::choose(const Situation& situation) {
  const float* uniforms = uniforms_.draws(situation.round);
  CellTable& weights = frozen(situation.round) ? lasting_weights() : weights_;
  const std::size_t end = cells_.padded();
  if (!HWY_DYNAMIC_DISPATCH(pick_on)(weights, uniforms, end, chosen_.data())) {
    rescale();
    HWY_DYNAMIC_DISPATCH(pick_on)(weights, uniforms, end, chosen_.data());
  }
  // In double, so that an option of 0.01 on 1,000 MW is 10 MW to the ladder's tolerance.
  for (std::size_t tile = 0; tile < end; tile += tile_size) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < tile_size; ++i) positions_[tile + i] = options_[chosen_[tile + i]];
  }
  return positions_.data();
}

void TabularLearner::policy(std::span<double> probabilities) {
  rescale();
  std::ranges::fill(probabilities, 0);
  HWY_DYNAMIC_DISPATCH(mean_policy_on)(lasting_weights(), cells_, probabilities.data());
  for (double& probability : probabilities) probability /= static_cast<double>(cells_.members);
}

void TabularLearner::rescale() { HWY_DYNAMIC_DISPATCH(normalise_on)(weights_, cells_.padded()); }

CellTable& TabularLearner::felt_costs(const Feedback& feedback, bool price_impact) {
  if (costs_.columns() == 0) costs_ = CellTable(cells_, options_.size());
  feedback.hindsight.cost_rates(options_, price_impact, costs_);
  risk_.feel_all(costs_);
  return costs_;
}

void TabularLearner::exchange(const StateExchange& state) {
  AdaptiveLearner::exchange(state);
  risk_.exchange(state);
  state.table("weights", weights_, cells_);
}

}  // namespace brpsim
#endif
