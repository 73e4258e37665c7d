#include "agents/learning/newsvendor.hpp"

#include "agents/learning/continuous.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/newsvendor.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class Newsvendor final : public ContinuousLearner {
 public:
  explicit Newsvendor(const LearnerSetup& setup)
      : ContinuousLearner(setup),
        step_(setup.parameter("step") * (highest_ - lowest_)),
        recency_(setup.parameter("recency")),
        aversion_(setup.parameter("risk_aversion")),
        short_cost_(cells_.width),
        long_cost_(cells_.width),
        short_now_(cells_.width),
        long_now_(cells_.width),
        mean_cost_(cells_.array<float>()),
        imbalance_(mean_cost_) {}

  void exchange(const StateExchange& state) override {
    ContinuousLearner::exchange(state);
    state.lanes("short_cost", short_cost_);
    state.lanes("long_cost", long_cost_);
    state.cells("mean_cost", mean_cost_, cells_);
  }

 private:
  void update(const Feedback& feedback) override {
    const float weight = step(recency_);
    const Tariff& tariff = feedback.tariff;
    for (std::size_t lane = 0; lane < cells_.width; ++lane) {
      short_now_.set(lane, static_cast<float>(-tariff.when_short[lane] / tariff.hours));
      long_now_.set(lane, static_cast<float>(tariff.when_long[lane] / tariff.hours));
      short_cost_.set(lane, short_cost_[lane] + weight * (short_now_[lane] - short_cost_[lane]));
      long_cost_.set(lane, long_cost_[lane] + weight * (long_now_[lane] - long_cost_[lane]));
    }
    const std::size_t end = cells_.padded();
    for (std::size_t cell = 0; cell < end; cell += double_lanes)
      store(&imbalance_[cell], load(feedback.imbalance_mw + cell));
    for (std::size_t cell = 0; cell < end; cell += float_lanes) {
      const Mask was_short = load(&imbalance_[cell]) < 0.0F;
      const Floats when_short = load(short_cost_.by_cell() + cell);
      const Floats when_long = load(long_cost_.by_cell() + cell);
      const Floats cost = load(feedback.cost_rate + cell);
      const Floats risk = aversion_ * (cost - track(&mean_cost_[cell], cost, weight));
      const Floats saving_now =
          select(was_short, load(short_now_.by_cell() + cell), hn::Neg(load(long_now_.by_cell() + cell)));
      const Floats saving = select(was_short, when_short, hn::Neg(when_long)) + risk * saving_now;
      const Floats move = step_ * saving / (hn::Abs(when_short) + hn::Abs(when_long) + tiny);
      store(&target_[cell], clamp(load(&target_[cell]) + move, all(lowest_), all(highest_)));
    }
  }

  float step_;
  float recency_;
  float aversion_;
  LaneValues<float> short_cost_;
  LaneValues<float> long_cost_;
  LaneValues<float> short_now_;
  LaneValues<float> long_now_;
  Array<float> mean_cost_;
  Array<float> imbalance_;
};

std::unique_ptr<Learner> make_newsvendor(const LearnerSetup& setup) { return std::make_unique<Newsvendor>(setup); }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_newsvendor);

LearnerType newsvendor_learner() {
  return {spec::record("newsvendor",
                       "Tracks the quantile of its own error at which the costs of being short and long balance",
                       {step_key(0.002), recency_key("the mean costs of being short and long", 0.001), spread_key(0)}),
          LearnerType::Options::give_range,
          [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_newsvendor)(setup); },
          LearnerType::Observation::closes_forecast};
}

}  // namespace brpsim
#endif
