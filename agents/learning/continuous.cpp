#include "agents/learning/continuous.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/continuous.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

void explore_on(const float* targets, const float* shocks, double sd, double lowest, double highest, std::size_t end,
                double* positions) {
  for (std::size_t cell = 0; cell < end; cell += double_lanes) {
    const Doubles position = load_as_doubles(targets + cell) + sd * load_as_doubles(shocks + cell);
    store(positions + cell, hn::Min(hn::Max(position, all(lowest)), all(highest)));
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(explore_on);

ContinuousLearner::ContinuousLearner(const LearnerSetup& setup)
    : AdaptiveLearner(setup),
      lowest_(static_cast<float>(std::ranges::min(setup.options))),
      highest_(static_cast<float>(std::ranges::max(setup.options))),
      target_(cells_.array(std::clamp(0.0F, lowest_, highest_))),
      spread_(setup.parameter("spread") * (highest_ - lowest_)),
      noise_(setup.batch, "choice/" + setup.name, cells_.members, {0, spread_}),
      positions_(cells_.array<double>()) {}

const double* ContinuousLearner::choose(const Situation& situation) {
  shocks_ = noise_.next(situation.round);
  const auto explore = HWY_DYNAMIC_DISPATCH(explore_on);
  explore(target_.data(), shocks_, spread_ * exploration(), lowest_, highest_, cells_.padded(), positions_.data());
  return positions_.data();
}

void ContinuousLearner::exchange(const StateExchange& state) {
  AdaptiveLearner::exchange(state);
  state.cells("target", target_, cells_);
}

Spec spread_key(double fallback) {
  return spec::number("spread", "Exploration: the standard deviation of positions around the target")
      .in("share of the options' range")
      .between(0, 1)
      .or_default(fallback);
}

Spec step_key(double fallback) {
  return spec::number("step", "How far one round typically moves the target")
      .in("share of the options' range")
      .above(0)
      .at_most(1)
      .or_default(fallback);
}

}  // namespace brpsim
#endif
