#include "agents/learning/softmax.hpp"

#include <utility>

#include "agents/learning/tabular.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/softmax.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Weights are exp((reference - Q) / temperature), so an update needs one exponential. When a spike takes them out of
// a float's range, the cheapest option becomes the reference.
class Softmax final : public TabularLearner {
 public:
  explicit Softmax(const LearnerSetup& setup)
      : TabularLearner(setup),
        recency_(setup.parameter("recency")),
        temperature_(setup.parameter("temperature")),
        coldness_(1 / temperature_),
        expected_(cells_, options_.size()),
        reference_(cells_.array<float>()),
        chosen_cost_(reference_),
        chosen_weight_(reference_) {}

  void exchange(const StateExchange& state) override {
    write_back();
    TabularLearner::exchange(state);
    state.table("expected_cost", expected_, cells_);
    state.cells("reference", reference_, cells_);
    state.value("coldness", coldness_);
  }

 private:
  void update(const Feedback& feedback) override {
    if (const float coldness = 1 / (temperature_ * exploration()); coldness != coldness_) {
      coldness_ = coldness;
      rebase(true);
    }
    const float* const felt = felt_cost(feedback);
    float* const costs = chosen_cost_.data();
    float* const weights = chosen_weight_.data();
    const float* const reference = reference_.data();
    const Floats recency = all(recency_);
    const Floats coldness = all(coldness_);

    const std::size_t end = cells_.padded();
#pragma GCC unroll 4
    for (std::size_t cell = 0; cell < end; cell += float_lanes) {
      const Floats before = load(costs + cell);
      const Floats cost = flushed(before + recency * (load(felt + cell) - before));
      store(costs + cell, cost);
      store(weights + cell, coldness * (load(reference + cell) - cost));
    }
    exponentiate(weights, end);
    unwritten_ = true;
  }

  bool pick_options(const Draw& draw) override {
    if (std::exchange(unwritten_, false))
      return replace_and_pick(draw, chosen_weight_.data(), expected_, chosen_cost_.data());
    const bool in_range = pick(draw);
    expected_.gather(chosen_.data(), chosen_cost_.data());
    return in_range;
  }

  void write_back() {
    if (!std::exchange(unwritten_, false)) return;
    expected_.scatter(chosen_.data(), chosen_cost_.data());
    weights_.scatter(chosen_.data(), chosen_weight_.data());
  }

  void rescale() override { rebase(false); }

  void rebase(bool every_cell) {
    write_back();
    const std::size_t count = options_.size();
    for (std::size_t cell = 0; cell < cells_.padded(); cell += float_lanes) {
      const Row expected = Rows(expected_)[cell];
      const Row weights = Rows(weights_)[cell];
      const Mask which = out_of_range(every_cell ? all(0.0F) : total_of(weights, count));
      if (!any(which)) continue;
      const Floats cheapest = lowest(expected, count);
      for (std::size_t k = 0; k < count; ++k) {
        weights.set(k, select(which, exp(coldness_ * (cheapest - expected[k])), weights[k]));
      }
      store(&reference_[cell], select(which, cheapest, load(&reference_[cell])));
    }
  }

  float recency_;
  float temperature_;
  float coldness_;
  CellTable expected_;
  Array<float> reference_;
  Array<float> chosen_cost_;
  Array<float> chosen_weight_;
  bool unwritten_ = false;  // those two reach the tables with the next pick, which passes over them anyway
};

std::unique_ptr<Learner> make_softmax(const LearnerSetup& setup) { return std::make_unique<Softmax>(setup); }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_softmax);

LearnerType softmax_learner() {
  return {
      spec::record("softmax", "Tracks the cost of each option that it tries, and favours the cheap ones exponentially",
                   {recency_key("the expected cost of an option", 0.01).above(0),
                    spec::number("temperature", "Exploration: the cost gap that makes an option e times less likely")
                        .in("money/MWh of portfolio")
                        .at_least(1e-12)
                        .or_default(0.015)}),
      LearnerType::Options::chosen_from,
      [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_softmax)(setup); }};
}

}  // namespace brpsim
#endif
