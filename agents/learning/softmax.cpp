#include "agents/learning/softmax.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/softmax.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/tabular-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class Softmax final : public TabularLearner {
 public:
  explicit Softmax(const LearnerSetup& setup)
      : TabularLearner(setup),
        recency_(static_cast<float>(setup.settings["recency"].number)),
        coldness_(static_cast<float>(1 / setup.settings["temperature"].number)),
        expected_(cells_, options_.size()),
        reference_(cells_.array<float>()),
        chosen_cost_(reference_),
        chosen_weight_(reference_) {}

  void learn(const Feedback& feedback) override {
    float* const costs = chosen_cost_.data();
    float* const weights = chosen_weight_.data();
    const float* const reference = reference_.data();
    const Floats recency = all(recency_);
    const Floats coldness = all(coldness_);
    expected_.gather(chosen_.data(), costs);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Floats before = load(costs + cell);
      const Floats cost = before + recency * (load(feedback.cost_rate + cell) - before);
      store(costs + cell, cost);
      store(weights + cell, exp(coldness * (load(reference + cell) - cost)));
    }
    expected_.scatter(chosen_.data(), costs);
    weights_.scatter(chosen_.data(), weights);
  }

  void exchange(const StateExchange& state) override {
    TabularLearner::exchange(state);
    state.table("expected_cost", expected_, cells_);
    state.cells("reference", reference_, cells_);
  }

 private:
  // Weights are exp((reference - Q) / temperature), so an update needs one exponential. When a spike takes them out
  // of a float's range, the cheapest option becomes the reference.
  void rescale(std::size_t cell, Mask which) override {
    const Row expected = Rows(expected_)[cell];
    const Row weights = Rows(weights_)[cell];
    Floats cheapest = expected[0];
    for (std::size_t k = 1; k < options_.size(); ++k) cheapest = hn::Min(cheapest, expected[k]);
    for (std::size_t k = 0; k < options_.size(); ++k) {
      weights.set(k, select(which, exp(coldness_ * (cheapest - expected[k])), weights[k]));
    }
    store(&reference_[cell], select(which, cheapest, load(&reference_[cell])));
  }

  float recency_;
  float coldness_;
  CellTable expected_;
  Array<float> reference_;
  Array<float> chosen_cost_;
  Array<float> chosen_weight_;
};

Learner* new_softmax(const LearnerSetup& setup) { return new Softmax(setup); }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(new_softmax);

LearnerType softmax_learner() {
  return {spec::record("softmax", "Tracks each option's cost, and favours the cheap ones exponentially",
                       {spec::number("recency", "Weight of the latest cost").above(0).at_most(1).or_default(0.01),
                        spec::number("temperature", "The cost gap that makes an option e times less likely")
                            .in("money/MWh of portfolio")
                            .at_least(1e-12)
                            .or_default(0.015)}),
          LearnerType::Options::chosen_from,
          [](const LearnerSetup& setup) { return std::unique_ptr<Learner>(HWY_DYNAMIC_DISPATCH(new_softmax)(setup)); }};
}

}  // namespace brpsim
#endif
