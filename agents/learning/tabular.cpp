#include "agents/learning/tabular.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/tabular.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Positions are doubles, so that an option of 0.01 on 1,000 MW is 10 MW to the ladder's tolerance.
void look_up_on(std::span<const double> options, const std::int32_t* chosen, std::size_t end, double* positions) {
#if HWY_TARGET == HWY_AVX3
  // Two 512-bit vectors hold up to 16 options, and one instruction looks up a tile in them.
  if (options.size() <= 2 * tile_size) {
    const auto listed = static_cast<unsigned>((1U << options.size()) - 1);
    const __m512d low = _mm512_maskz_loadu_pd(static_cast<__mmask8>(listed), options.data());
    const __m512d high = _mm512_maskz_loadu_pd(static_cast<__mmask8>(listed >> tile_size),
                                               options.data() + std::min(tile_size, options.size()));
    for (std::size_t tile = 0; tile < end; tile += tile_size) {
      const auto indices = hn::PromoteTo(hn::RebindToSigned<DoubleTag>(), load(chosen + tile));
      store(positions + tile, Doubles{_mm512_permutex2var_pd(low, indices.raw, high)});
    }
    return;
  }
#endif
#pragma GCC unroll 4
  for (std::size_t cell = 0; cell < end; cell += 2) {
    const double first = options[static_cast<std::uint32_t>(chosen[cell])];
    const double second = options[static_cast<std::uint32_t>(chosen[cell + 1])];
    positions[cell] = first;
    positions[cell + 1] = second;
  }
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
      double* const sums = probabilities + k * cells.width + cells.lane(cell);
      if (cells.width == 1) {
        for (std::size_t i = 0; i < used; ++i) *sums += shares[i];
      } else {
        for (std::size_t i = 0; i < float_lanes; i += double_lanes)
          store(sums + i, load(sums + i) + load_as_doubles(shares + i));
      }
    }
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(look_up_on);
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
  const std::size_t end = cells_.padded();
  const Draw draw{frozen(situation.round) ? lasting_weights() : weights_, uniforms_.draws(situation.round), end,
                  chosen_.data()};
  if (!pick_options(draw)) {
    rescale();
    pick_options(draw);
  }
  HWY_DYNAMIC_DISPATCH(look_up_on)(options_, chosen_.data(), end, positions_.data());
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
