#include "agents/learning/regret_matching.hpp"

#include "agents/learning/tabular.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/regret_matching.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class RegretMatching final : public TabularLearner {
 public:
  explicit RegretMatching(const LearnerSetup& setup)
      : TabularLearner(setup),
        recency_(setup.parameter("recency")),
        epsilon_(setup.parameter("epsilon")),
        price_impact_(setup.settings["price_impact"].flag()),
        regrets_(cells_, options_.size()),
        paid_(cells_.array<float>()) {}

  void exchange(const StateExchange& state) override {
    TabularLearner::exchange(state);
    state.table("regrets", regrets_, cells_);
  }

 private:
  void update(const Feedback& feedback) override {
    CellTable& table = felt_costs(feedback, price_impact_);
    table.gather(chosen_.data(), paid_.data());
    const std::size_t count = options_.size();
    const float epsilon = epsilon_ * exploration();
    const Floats exploring = all(epsilon / static_cast<float>(count));
    const float weight = step(recency_);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Row costs = Rows(table)[cell];
      const Row regrets = Rows(regrets_)[cell];
      const Row weights = Rows(weights_)[cell];
      const Floats paid = load(&paid_[cell]);
      Floats total = all(0.0F);
      for (std::size_t k = 0; k < count; ++k) {
        total = total + hn::Max(track(regrets.first + k * tile_size, paid - costs[k], weight), all(0.0F));
      }
      const Mask regretful = total > 0.0F;
      if (any(hn::Not(regretful))) {
        for (std::size_t k = 0; k < count; ++k) weights.set(k, hn::Neg(regrets[k]));
        weigh_greedily(weights, weights, count, epsilon);
      }
      const Floats scale = (1 - epsilon) / total;
      for (std::size_t k = 0; k < count; ++k) {
        weights.set(k, select(regretful, exploring + scale * hn::Max(regrets[k], all(0.0F)), weights[k]));
      }
    }
  }

  float recency_;
  float epsilon_;
  bool price_impact_;
  CellTable regrets_;
  Array<float> paid_;
};

std::unique_ptr<Learner> make_regret_matching(const LearnerSetup& setup) {
  return std::make_unique<RegretMatching>(setup);
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_regret_matching);

LearnerType regret_matching_learner() {
  return {spec::record("regret_matching", "Picks each option in proportion to how much it would have saved so far",
                       {recency_key("the regrets; 0 is a plain average", 0.0005), epsilon_key(0), price_impact_key()}),
          LearnerType::Options::chosen_from,
          [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_regret_matching)(setup); }};
}

}  // namespace brpsim
#endif
