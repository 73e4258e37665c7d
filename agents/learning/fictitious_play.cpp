#include "agents/learning/fictitious_play.hpp"

#include "agents/learning/tabular.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/fictitious_play.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class FictitiousPlay final : public TabularLearner {
 public:
  explicit FictitiousPlay(const LearnerSetup& setup)
      : TabularLearner(setup),
        recency_(setup.parameter("recency")),
        epsilon_(setup.parameter("epsilon")),
        price_impact_(setup.settings["price_impact"].flag()),
        expected_(cells_, options_.size()) {}

  void exchange(const StateExchange& state) override {
    TabularLearner::exchange(state);
    state.table("expected_cost", expected_, cells_);
  }

 private:
  void update(const Feedback& feedback) override {
    const Rows costs(felt_costs(feedback, price_impact_));
    const Rows expected(expected_);
    const std::size_t count = options_.size();
    const float weight = step(recency_);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      for (std::size_t k = 0; k < count; ++k) track(expected[cell].first + k * tile_size, costs[cell][k], weight);
      weigh_greedily(Rows(weights_)[cell], expected[cell], count, epsilon_ * exploration());
    }
  }

  float recency_;
  float epsilon_;
  bool price_impact_;
  CellTable expected_;
};

std::unique_ptr<Learner> make_fictitious_play(const LearnerSetup& setup) {
  return std::make_unique<FictitiousPlay>(setup);
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_fictitious_play);

LearnerType fictitious_play_learner() {
  return {spec::record("fictitious_play", "Picks the option that would have cost least over all rounds so far",
                       {recency_key("the mean costs; 0 is a plain average", 0), epsilon_key(0), price_impact_key()}),
          LearnerType::Options::chosen_from,
          [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_fictitious_play)(setup); }};
}

}  // namespace brpsim
#endif
