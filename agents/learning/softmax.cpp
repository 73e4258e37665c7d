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
        reference_(cells_.array<float>()) {}

  void learn(const Feedback& feedback) override {
    const std::size_t count = options_.size();
    for (std::size_t cell = 0; cell < cells_.padded(); cell += float_lanes) {
      const Row expected(expected_, cell);
      const Row weights(weights_, cell);
      const Ints chosen = load(&chosen_[cell]);
      Floats cost = expected[0];
      for (std::size_t k = 1; k < count; ++k) cost = select(equals(chosen, k), expected[k], cost);
      cost = cost + recency_ * (load(feedback.cost_rate + cell) - cost);
      const Floats weight = exp(coldness_ * (load(&reference_[cell]) - cost));

      Floats total = all(0.0F);
      for (std::size_t k = 0; k < count; ++k) {
        const Floats updated = select(equals(chosen, k), weight, weights[k]);
        expected.set(k, select(equals(chosen, k), cost, expected[k]));
        weights.set(k, updated);
        total = total + updated;
      }
      store(&total_weight_[cell], total);
      const Mask out_of_range = hn::Or(total<1e-10F, total> 1e20F);
      if (HWY_UNLIKELY(any(out_of_range))) rebase(cell, out_of_range);
    }
  }

  void exchange(const StateExchange& state) override {
    TabularLearner::exchange(state);
    state.table("expected_cost", expected_, cells_);
    state.cells("reference", reference_, cells_);
  }

 private:
  // Weights are exp((reference - Q) / temperature), so an update needs one exponential. When a spike takes them out
  // of a float's range, the cheapest option becomes the reference.
  void rebase(std::size_t cell, Mask which) {
    const Row expected(expected_, cell);
    const Row weights(weights_, cell);
    Floats cheapest = expected[0];
    for (std::size_t k = 1; k < options_.size(); ++k) cheapest = hn::Min(cheapest, expected[k]);
    Floats total = all(0.0F);
    for (std::size_t k = 0; k < options_.size(); ++k) {
      weights.set(k, select(which, exp(coldness_ * (cheapest - expected[k])), weights[k]));
      total = total + weights[k];
    }
    store(&reference_[cell], select(which, cheapest, load(&reference_[cell])));
    store(&total_weight_[cell], total);
  }

  float recency_;
  float coldness_;
  Table expected_;
  Array<float> reference_;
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
