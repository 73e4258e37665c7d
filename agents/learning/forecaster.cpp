#include "agents/learning/forecaster.hpp"

#include <cmath>
#include <numbers>

#include "agents/learning/continuous.hpp"
#include "agents/learning/recursive_regression.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/forecaster.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class Forecaster final : public ContinuousLearner {
 public:
  explicit Forecaster(const LearnerSetup& setup)
      : ContinuousLearner(setup),
        recency_(1 - setup.parameter("forgetting")),
        aversion_(setup.parameter("risk_aversion")),
        price_impact_(setup.settings["price_impact"].flag()),
        probes_{lowest_, (static_cast<double>(lowest_) + highest_) / 2, highest_},
        regressions_(cells_.width, RecursiveRegression(setup.settings["forgetting"].number)),
        per_lane_(features, LaneValues<float>(cells_.width)),
        coefficients_(cells_, features),
        costs_(cells_, probes_.size()),
        forecast_(cells_.array<float>()),
        curvature_(forecast_),
        variance_(forecast_) {}

  const double* choose(const Situation& situation) override {
    // Rounded to floats, so that the C library's last digit stays out of the results.
    const double angle = situation.clock.hour_of_day(situation.round) * std::numbers::pi / 12;
    const auto sine = static_cast<float>(std::sin(angle));
    const auto cosine = static_cast<float>(std::cos(angle));
    for (std::size_t lane = 0; lane < cells_.width; ++lane) {
      share(lane, regressions_[lane].features({situation.published_imbalance_mw[lane], situation.published_spread[lane],
                                               situation.day_ahead_price[lane], sine, cosine}));
    }
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Row coefficients = Rows(coefficients_)[cell];
      Floats forecast = all(0.0F);
      for (std::size_t j = 0; j < features; ++j)
        forecast = forecast + coefficients[j] * load(per_lane_[j].by_cell() + cell);
      store(&forecast_[cell], forecast);
      const Floats slope = hn::Max(2.0F * load(&curvature_[cell]), all(0.0F)) + tiny;
      const Floats target =
          (forecast + static_cast<float>(probes_[1]) * slope) / (slope + aversion_ * load(&variance_[cell]));
      store(&target_[cell], clamp(target, all(lowest_), all(highest_)));
    }
    return ContinuousLearner::choose(situation);
  }

  void exchange(const StateExchange& state) override {
    ContinuousLearner::exchange(state);
    regressions_[state.lane()].exchange(state);
    state.table("coefficients", coefficients_, cells_);
    state.cells("curvature", curvature_, cells_);
    state.cells("variance", variance_, cells_);
  }

 private:
  static constexpr std::size_t features = RecursiveRegression::size;

  void share(std::size_t lane, const RecursiveRegression::Vector& values) {
    for (std::size_t j = 0; j < features; ++j) per_lane_[j].set(lane, static_cast<float>(values[j]));
  }

  void update(const Feedback& feedback) override {
    const float weight = step(recency_);
    for (std::size_t lane = 0; lane < cells_.width; ++lane) share(lane, regressions_[lane].gain(weight));
    feedback.hindsight.cost_rates(probes_, price_impact_, costs_);
    const float per_reach = 2 / (highest_ - lowest_);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Row costs = Rows(costs_)[cell];
      const Row coefficients = Rows(coefficients_)[cell];
      const Floats error = (per_reach / 2) * (costs[0] - costs[2]) - load(&forecast_[cell]);
      for (std::size_t j = 0; j < features; ++j) {
        coefficients.set(j, flushed(coefficients[j] + error * load(per_lane_[j].by_cell() + cell)));
      }
      track(&variance_[cell], error * error, weight);
      track(&curvature_[cell], (per_reach * per_reach / 2) * (costs[0] + costs[2] - 2.0F * costs[1]), weight);
    }
  }

  float recency_;
  float aversion_;
  bool price_impact_;
  std::array<double, 3> probes_;
  std::vector<RecursiveRegression> regressions_;
  std::vector<LaneValues<float>> per_lane_;  // the features while choosing, and the gains while learning
  CellTable coefficients_;
  CellTable costs_;
  Array<float> forecast_;
  Array<float> curvature_;
  Array<float> variance_;
};

std::unique_ptr<Learner> make_forecaster(const LearnerSetup& setup) { return std::make_unique<Forecaster>(setup); }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_forecaster);

LearnerType forecaster_learner() {
  return {spec::record("forecaster",
                       "Forecasts the spread between the imbalance and day-ahead prices by recursive least squares, "
                       "and leans into it",
                       {spec::number("forgetting", "What remains of an observation after one round")
                            .between(0.9, 1)
                            .or_default(0.999),
                        price_impact_key(), spread_key(0)}),
          LearnerType::Options::give_range,
          [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_forecaster)(setup); }};
}

}  // namespace brpsim
#endif
