#include "agents/learning/ewa.hpp"

#include "agents/learning/tabular.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/ewa.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class Ewa final : public TabularLearner {
 public:
  explicit Ewa(const LearnerSetup& setup)
      : TabularLearner(setup),
        imagination_(setup.parameter("imagination")),
        retention_(setup.settings["retention"].number),
        cumulation_(setup.settings["cumulation"].number),
        sensitivity_(setup.parameter("sensitivity")),
        price_impact_(setup.settings["price_impact"].flag()),
        attractions_(cells_, options_.size()),
        payoff_size_(cells_.array<float>()) {}

  void exchange(const StateExchange& state) override {
    TabularLearner::exchange(state);
    state.table("attractions", attractions_, cells_);
    state.cells("payoff_size", payoff_size_, cells_);
    state.value("experience", experience_);
  }

 private:
  void update(const Feedback& feedback) override {
    const Rows costs(felt_costs(feedback, price_impact_));
    const std::size_t count = options_.size();
    const float per_option = 1 / static_cast<float>(count);
    const double earlier = experience_;
    experience_ = retention_ * (1 - cumulation_) * earlier + 1;
    const Floats kept = all(static_cast<float>(retention_ * earlier / experience_));
    const Floats own = all(static_cast<float>(1 / experience_));
    const Floats forgone = imagination_ * own;
    const float scale_step = step(CostScale::recency);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Row attractions = Rows(attractions_)[cell];
      const Row weights = Rows(weights_)[cell];
      const Ints chosen = load(&chosen_[cell]);
      const Floats mean_cost = per_option * total_of(costs[cell], count);
      Floats size = all(0.0F);
      Floats highest = all(-1e38F);
      for (std::size_t k = 0; k < count; ++k) {
        const Floats payoff = mean_cost - costs[cell][k];
        const Floats attraction = flushed(kept * attractions[k] + select(equals(chosen, k), own, forgone) * payoff);
        attractions.set(k, attraction);
        highest = hn::Max(highest, attraction);
        size = size + hn::Abs(payoff);
      }
      const Floats unit = track(&payoff_size_[cell], per_option * size, scale_step) + tiny;
      const Floats lambda = hn::Min((sensitivity_ / exploration()) / unit, all(1e30F));
      for (std::size_t k = 0; k < count; ++k) weights.set(k, lambda * (attractions[k] - highest));
    }
    exponentiate(weights_.at(0), cells_.padded() * count);
  }

  float imagination_;
  double retention_;
  double cumulation_;
  float sensitivity_;
  bool price_impact_;
  double experience_ = 1;
  CellTable attractions_;
  Array<float> payoff_size_;
};

std::unique_ptr<Learner> make_ewa(const LearnerSetup& setup) { return std::make_unique<Ewa>(setup); }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_ewa);

LearnerType ewa_learner() {
  return {
      spec::record(
          "ewa", "Experience-weighted attraction, which spans reinforcement and belief learning",
          {spec::number("imagination", "delta: the weight of payoffs that were forgone").between(0, 1).or_default(0.98),
           spec::number("retention", "phi: what remains of an attraction after one round")
               .between(0, 1)
               .or_default(0.9995),
           spec::number("cumulation", "kappa: 0 averages payoffs, and 1 adds them up").between(0, 1).or_default(0),
           spec::number("sensitivity", "lambda, the inverse of exploration")
               .in("per mean absolute payoff")
               .between(0, 1e6)
               .or_default(50),
           price_impact_key()}),
      LearnerType::Options::chosen_from,
      [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_ewa)(setup); }};
}

}  // namespace brpsim
#endif
