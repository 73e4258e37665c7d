#include "agents/learning/roth_erev.hpp"

#include "agents/learning/tabular.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/roth_erev.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class RothErev final : public TabularLearner {
 public:
  explicit RothErev(const LearnerSetup& setup)
      : TabularLearner(setup),
        recency_(setup.parameter("recency")),
        experimentation_(setup.parameter("experimentation")),
        tolerance_(setup.parameter("tolerance")),
        scale_(cells_) {
    // Propensities start at the total that rewards of 1 sustain.
    weights_ =
        CellTable(cells_, options_.size(), 1 / (std::max(recency_, 1e-9F) * static_cast<float>(options_.size())));
  }

  void exchange(const StateExchange& state) override {
    TabularLearner::exchange(state);
    scale_.exchange(state);
  }

 private:
  void update(const Feedback& feedback) override {
    const float* felt = felt_cost(feedback);
    const std::size_t count = options_.size();
    const float experimentation = experimentation_ * exploration();
    const Floats kept = all(1 - recency_);
    const Floats kept_by_others = kept + experimentation / static_cast<float>(std::max<std::size_t>(count - 1, 1));
    const float scale_step = step(CostScale::recency);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Row propensities = Rows(weights_)[cell];
      const Ints chosen = load(&chosen_[cell]);
      const Floats surprise = scale_.surprise(cell, load(felt + cell), scale_step);
      const Floats reinforcement = (1 - experimentation) * hn::Max(1.0F - (1 / tolerance_) * surprise, all(0.0F));
      for (std::size_t k = 0; k < count; ++k) {
        const Floats q = propensities[k];
        propensities.set(k, flushed(select(equals(chosen, k), kept * q + reinforcement, kept_by_others * q)));
      }
    }
  }

  float recency_;
  float experimentation_;
  float tolerance_;
  CostScale scale_;
};

std::unique_ptr<Learner> make_roth_erev(const LearnerSetup& setup) { return std::make_unique<RothErev>(setup); }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_roth_erev);

LearnerType roth_erev_learner() {
  return {spec::record(
              "roth_erev", "Modified Roth-Erev reinforcement: options that were rewarded become more likely",
              {recency_key("the propensities", 0.002).above(0).below(1),
               spec::number("experimentation", "Exploration: the share of reinforcement that goes to the other options")
                   .between(0, 1)
                   .or_default(0.0002),
               spec::number("tolerance", "How far above its mean a cost must be to earn no reward")
                   .in("mean absolute deviations of cost")
                   .at_least(0.01)
                   .or_default(4)}),
          LearnerType::Options::chosen_from,
          [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_roth_erev)(setup); }};
}

}  // namespace brpsim
#endif
