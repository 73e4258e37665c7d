#include "agents/learning/ucb.hpp"

#include "agents/learning/tabular.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/ucb.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class DiscountedUcb final : public TabularLearner {
 public:
  explicit DiscountedUcb(const LearnerSetup& setup)
      : TabularLearner(setup),
        discount_(setup.parameter("discount")),
        bonus_(setup.parameter("bonus")),
        expected_(cells_, options_.size()),
        tries_(cells_, options_.size(), untried),
        scale_(cells_) {}

  void exchange(const StateExchange& state) override {
    TabularLearner::exchange(state);
    state.table("expected_cost", expected_, cells_);
    state.table("tries", tries_, cells_);
    state.value("all_tries", all_tries_);
    scale_.exchange(state);
  }

 private:
  static constexpr float untried = 1e-9F;

  CellTable& lasting_weights() override { return tries_; }

  void update(const Feedback& feedback) override {
    const float* felt = felt_cost(feedback);
    const std::size_t count = options_.size();
    all_tries_ = discount_ * all_tries_ + 1;
    const Floats width = (bonus_ * exploration()) * hn::Sqrt(log(all(static_cast<float>(all_tries_ + 1))));
    const Floats discount = all(discount_);
    const float scale_step = step(CostScale::recency);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Row expected = Rows(expected_)[cell];
      const Row tries = Rows(tries_)[cell];
      const Row bounds = Rows(weights_)[cell];
      const Ints chosen = load(&chosen_[cell]);
      const Floats cost = load(felt + cell);
      scale_.surprise(cell, cost, scale_step);
      const Floats reach = width * scale_.deviation(cell);
      for (std::size_t k = 0; k < count; ++k) {
        const Floats tried = only_if(equals(chosen, k), all(1.0F));
        const Floats n = hn::Max(discount * tries[k] + tried, all(untried));
        const Floats share = 1.0F / n;
        const Floats mean = flushed(expected[k] + tried * share * (cost - expected[k]));
        tries.set(k, n);
        expected.set(k, mean);
        bounds.set(k, select(n > untried, mean - reach * hn::Sqrt(share), all(-1e38F)));
      }
      weigh_greedily(bounds, bounds, count, 0);
    }
  }

  float discount_;
  float bonus_;
  double all_tries_ = 0;
  CellTable expected_;
  CellTable tries_;
  CostScale scale_;
};

std::unique_ptr<Learner> make_ucb(const LearnerSetup& setup) { return std::make_unique<DiscountedUcb>(setup); }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_ucb);

LearnerType ucb_learner() {
  return {spec::record(
              "ucb", "Discounted upper confidence bound: picks the option whose cost could plausibly be lowest",
              {spec::number("discount", "What remains of a try after one round").above(0).at_most(1).or_default(0.9999),
               spec::number("bonus", "Exploration: the width of the bound")
                   .in("mean absolute deviations of cost")
                   .between(0, 1000)
                   .or_default(1)}),
          LearnerType::Options::chosen_from,
          [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_ucb)(setup); }};
}

}  // namespace brpsim
#endif
