#include "agents/learning/policy_gradient.hpp"

#include "agents/learning/continuous.hpp"
#include "agents/learning/risk.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/policy_gradient.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class PolicyGradient final : public ContinuousLearner {
 public:
  explicit PolicyGradient(const LearnerSetup& setup)
      : ContinuousLearner(setup),
        step_(setup.parameter("step") * (highest_ - lowest_)),
        risk_(setup, 1),
        only_column_(cells_.array<std::int32_t>()),
        scale_(cells_) {}

  void exchange(const StateExchange& state) override {
    ContinuousLearner::exchange(state);
    risk_.exchange(state);
    scale_.exchange(state);
  }

 private:
  void update(const Feedback& feedback) override {
    const float* felt = risk_.felt(feedback.cost_rate, only_column_.data());
    const float scale_step = step(CostScale::recency);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Floats gradient = load(shocks_ + cell) * scale_.surprise(cell, load(felt + cell), scale_step);
      store(&target_[cell], clamp(load(&target_[cell]) - step_ * gradient, all(lowest_), all(highest_)));
    }
  }

  float step_;
  RiskAttitude risk_;
  Array<std::int32_t> only_column_;
  CostScale scale_;
};

std::unique_ptr<Learner> make_policy_gradient(const LearnerSetup& setup) {
  return std::make_unique<PolicyGradient>(setup);
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_policy_gradient);

LearnerType policy_gradient_learner() {
  return {spec::record("policy_gradient",
                       "Tries positions around a target, and moves the target toward those that cost less than usual",
                       {step_key(0.001), spread_key(0.1).above(0)}),
          LearnerType::Options::give_range,
          [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_policy_gradient)(setup); }};
}

}  // namespace brpsim
#endif
