#include "agents/learning/best_response.hpp"

#include "agents/learning/adaptive.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/best_response.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Hermite polynomials of the second and third degree in two scores, and each score times the ladder's steepness. For
// normal scores the polynomials are uncorrelated and have variance 1, so their weights can be learned one by one.
struct CurvedTerms {
  static constexpr std::size_t count = 9;

  StandardScores::ByCell forecast, outlook, up_spread, down_spread;
  float has_forecast;

  // A BRP with no signal has the published imbalance to go by.
  explicit CurvedTerms(const StandardScores& scores)
      : forecast(scores.of(Observed::forecast)),
        outlook(scores.of(scores.varies(Observed::signal) ? Observed::signal : Observed::published_imbalance)),
        up_spread(scores.of(Observed::up_spread)),
        down_spread(scores.of(Observed::down_spread)),
        has_forecast(scores.varies(Observed::forecast) ? 1 : 0) {}

  HWY_INLINE void at(std::size_t cell, Floats (&terms)[count]) const {
    // The scores are cut off, so that no rare event has a great lever. The constants are for that cut.
    const Floats reach = all(2.5F);
    const Floats f = clamp(load(forecast + cell), hn::Neg(reach), reach);
    const Floats m = clamp(load(outlook + cell), hn::Neg(reach), reach);
    const Floats f2 = (0.771F * has_forecast) * (f * f - 0.978F);
    const Floats m2 = 0.771F * (m * m - 0.978F);
    const Floats steepness = 0.5F * (load(up_spread + cell) - load(down_spread + cell));
    terms[0] = f2;
    terms[1] = m2;
    terms[2] = f * m;
    terms[3] = f2 * m;
    terms[4] = m2 * f;
    terms[5] = 0.554F * f * (f * f - 2.734F);
    terms[6] = 0.554F * m * (m * m - 2.734F);
    terms[7] = steepness * f;
    terms[8] = steepness * m;
  }
};

// How far one round moves the weights, in Newton steps. The gain is 1.5 / rounds in the end, and higher at first so
// that the start is forgotten even if the curvature is misjudged.
struct Gains {
  float own;
  float curve;    // starts late, since the first rounds would only fill it with noise
  float recency;  // of running means, which cover about the last half of the rounds
  // All BRPs answer a figure that they share at once, so together they would overshoot. Each therefore adds this share
  // of the crowd's effect on prices to its own curvature. Early on that is little, so that unlike BRPs soon find their
  // places. Later it is all, so that together they add no more noise than one would.
  float public_damping;
  float signal_damping;
  float least_damping;  // below which the crowd would be unstable

  explicit Gains(float rounds)
      : own((1.5F + 3000 / (1000 + rounds)) / (rounds + 100)),
        curve(own * rounds / (rounds + 1000)),
        recency(4 / (rounds + 3)),
        least_damping(8 * own) {
    const float youth = 2000 / (2000 + rounds);
    public_damping = 1 / (1 + 25 * youth * youth);
    signal_damping = 1 / (6 + 25 * youth * youth);
  }
};

// The crowd may answer less than its number suggests. A BRP notices, because its margin then pulls a weight one way
// beyond chance. This follows that pull, and returns how much of the damping is still called for.
HWY_INLINE Floats damping_left(float* mean_pull, Floats pull, float recency, Floats per_residual_variance) {
  const Floats mean = track(mean_pull, pull, recency);
  const Floats evidence = hn::Min((2 / (7 * recency)) * (mean * mean) * per_residual_variance, all(1000.0F));
  return 1.0F / (1.0F + (evidence * evidence) * (evidence * evidence));
}

class BestResponse final : public AdaptiveLearner {
 public:
  explicit BestResponse(const LearnerSetup& setup)
      : AdaptiveLearner(setup),
        lowest_(setup.options.empty() ? -1 : std::ranges::min(setup.options)),
        highest_(setup.options.empty() ? 1 : std::ranges::max(setup.options)),
        aversion_(setup.parameter("risk_aversion")),
        reluctance_(setup.settings.number_or("reluctance", 0)),
        close_forecast_(setup.settings.number_or("close_forecast", 0)),
        against_signal_(setup.settings.number_or("against_signal", 0)) {}

  const double* choose(const Situation& situation) override {
    scores_.observe(situation);
    list_terms();
    hour_ = situation.follows_the_day ? std::optional(situation.clock.part_of_day(situation.round, 24)) : std::nullopt;
    own_sd_ = static_cast<float>(std::max(situation.forecast.sd, situation.last_error.sd));
    forecast_ = situation.forecast;
    reluctance_rate_ = static_cast<float>(reluctance_ * situation.size_mw);
    // The line that it starts from stays in the aim, and the weights are learned on top of it.
    const double per_signal_mw = against_signal_ / situation.size_mw;
    const auto start =
        static_cast<float>(-close_forecast_ * situation.forecast.mean - per_signal_mw * situation.signal_mw.mean);
    const auto forecast_start = static_cast<float>(-close_forecast_ * situation.forecast.sd);
    const auto signal_start = static_cast<float>(-per_signal_mw * situation.signal_mw.sd);
    const StandardScores::ByCell signal = scores_.of(Observed::signal);
    const CurvedTerms curved(scores_);
    const Rows all_weights(weights_, columns);
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Row weights = all_weights[cell];
      Floats aim = weights[constant_column] + start + forecast_start * load(curved.forecast + cell) +
                   signal_start * load(signal + cell);
      for (const Term& term : terms_) aim = aim + weights[term.column] * load(term.scores + cell);
      if (hour_) aim = aim + Rows(hourly_)[cell][*hour_];
      Floats terms[CurvedTerms::count];
      curved.at(cell, terms);
      Floats curve = all(0.0F);
      for (std::size_t k = 0; k < CurvedTerms::count; ++k) curve = curve + weights[first_curved_column + k] * terms[k];
      store(&aim_[cell], aim + curve);
      aim = aim + load(&trust_[cell]) * curve;
      const Floats band = load(&dead_band_[cell]);
      store(&position_[cell], aim - clamp(aim, hn::Neg(band), band));
    }
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += double_lanes)
      store(&positions_[cell], hn::Min(hn::Max(load_as_doubles(&position_[cell]), all(lowest_)), all(highest_)));
    return positions_.data();
  }

  void exchange(const StateExchange& state) override {
    AdaptiveLearner::exchange(state);
    scores_.exchange(state.within("scores"));
    state.table("weights", weights_, cells_);
    state.value("close_forecast", close_forecast_);
    state.value("against_signal", against_signal_);
    state.table("pulls", pulls_, cells_);
    state.table("hourly_pulls", hourly_pulls_, cells_);
    state.table("hourly", hourly_, cells_);
    state.table("means", means_, cells_);
    state.cells("trust", trust_, cells_);
    state.cells("dead_band", dead_band_, cells_);
  }

 private:
  static constexpr std::size_t constant_column = observed_names.size();
  static constexpr std::size_t first_curved_column = constant_column + 1;
  static constexpr std::size_t columns = first_curved_column + CurvedTerms::count;
  enum Mean : std::size_t {
    price_slope,
    own_curvature,
    squared_margin,
    squared_residual,
    curve_noise,
    cost,
    mean_count
  };

  struct Term {
    StandardScores::ByCell scores;
    std::size_t column;
  };
  // How a cell's cost changes with its position, and how far its position moves prices.
  struct CostShape {
    Floats margin, curvature, slope;
  };

  void list_terms() {
    terms_.clear();
    for (std::size_t k = 0; k < observed_names.size(); ++k) {
      const auto figure = static_cast<Observed>(k);
      if (scores_.varies(figure)) terms_.push_back({scores_.of(figure), k});
    }
  }

  HWY_INLINE CostShape measure(std::size_t cell, Floats position, const Margins& margins, const float* cost_rates,
                               float rounds, float recency) {
    const Row means = Rows(means_, mean_count)[cell];
    const auto follow = [means, recency](Mean mean, Floats value)
                            HWY_ATTR { return track(means.first + mean * tile_size, value, recency); };
    Floats margin = load(margins.cost + cell);
    Floats bend = load(margins.own_curvature + cell);
    if (aversion_ > 0) {
      const Floats rate = load(cost_rates + cell);
      const Floats whole = margin + only_if(hn::Abs(position) > 0.0F, hn::CopySign(all(margins.half_spread), position));
      margin = margin + aversion_ * (rate - follow(cost, rate)) * whole;
      bend = bend + aversion_ * whole * whole;
    }
    if (reluctance_ > 0) {
      const Floats forecast = static_cast<float>(forecast_.mean) +
                              static_cast<float>(forecast_.sd) * load(scores_.of(Observed::forecast) + cell);
      margin = margin + reluctance_rate_ * (position + forecast);
      bend = bend + reluctance_rate_;
    }
    const Floats typical_margin = hn::Sqrt(follow(squared_margin, margin * margin));
    // On a coarse ladder it may take long to meet a step, so at first the slope is also guessed from how far prices
    // and the system's imbalance vary.
    const Floats guessed_slope = typical_margin * load(margins.per_system_spread + cell);
    const Floats slope =
        hn::Abs(follow(price_slope, load(margins.price_slope + cell))) + (100 / (rounds + 100)) * guessed_slope;
    // A price taker's cost has no curvature. With this least one, a typical margin aims ten ranges away.
    const Floats least = static_cast<float>(0.1 / (highest_ - lowest_)) * typical_margin;
    return {margin, hn::Max(2.0F * slope + hn::Abs(follow(own_curvature, bend)), least) + 1e-12F, slope};
  }

  HWY_INLINE void learn_line(std::size_t cell, const CurvedTerms& curved, const Gains& gains, const Margins& margins,
                             const CostShape& shape, Floats residual) {
    const Row weights = Rows(weights_, columns)[cell];
    const Row pulls = Rows(pulls_, first_curved_column)[cell];
    const Floats variance =
        track(Rows(means_, mean_count)[cell].first + squared_residual * tile_size, residual * residual, gains.recency);
    const Floats per_variance = 1.0F / (variance + tiny);
    // Dividing by the scores' size keeps a far outlier from overshooting.
    const Floats forecast = load(curved.forecast + cell);
    const Floats outlook = load(curved.outlook + cell);
    const Floats gain = gains.own / (1.0F + gains.own * (forecast * forecast + outlook * outlook));
    const auto shared_step = [&](std::size_t column, Floats pull, float damping, Floats others) HWY_ATTR {
      const Floats left = damping_left(pulls.first + column * tile_size, pull, gains.recency, per_variance);
      return gain * pull / (shape.curvature + others * hn::Max(damping * left, all(gains.least_damping)) * shape.slope);
    };
    const Floats crowd = load(margins.crowd + cell);
    const auto move = [&](std::size_t column, Floats step)
                          HWY_ATTR { weights.set(column, flushed(weights[column] - step)); };
    move(constant_column, shared_step(constant_column, residual, gains.public_damping, crowd));
    for (const auto& [scores, column] : terms_) {
      const Floats pull = residual * load(scores + cell);
      if (column == static_cast<std::size_t>(Observed::signal)) {
        move(column, shared_step(column, pull, gains.signal_damping, load(margins.signal_crowd + cell)));
      } else if (column >= own_figures) {
        // Public figures come in pairs and threes that move together, so each takes half a step.
        move(column, 0.5F * shared_step(column, pull, gains.public_damping, crowd));
      } else {
        // A tiny BRP's margin is nearly all noise. It expects to trade about as much as it errs, and steps no further
        // than that prior allows.
        move(column, gain * pull /
                         (shape.curvature + (gains.own / (9 * own_sd_ * own_sd_ + tiny)) * variance / shape.curvature));
      }
    }
    if (!hour_) return;
    // An hour's weight moves in only one round of 24, so it moves further.
    const Row hourly = Rows(hourly_)[cell];
    const Floats left = damping_left(Rows(hourly_pulls_)[cell].first + *hour_ * tile_size, residual,
                                     std::min(24 * gains.recency, 0.5F), per_variance);
    const Floats damping = hn::Max(gains.public_damping * left, all(8 * gains.least_damping));
    hourly.set(*hour_, hourly[*hour_] - 16.0F * gain * residual / (shape.curvature + crowd * damping * shape.slope));
  }

  // The curve counts only as far as it stands out from the noise in its weights (James and Stein, 1961).
  HWY_INLINE void learn_curve(std::size_t cell, const CurvedTerms& curved, Floats gain, Floats residual,
                              Floats curvature) {
    const Row weights = Rows(weights_, columns)[cell];
    const Row means = Rows(means_, mean_count)[cell];
    const Floats step = gain * residual;
    Floats terms[CurvedTerms::count];
    curved.at(cell, terms);
    Floats strength = all(tiny);
    for (std::size_t k = 0; k < CurvedTerms::count; ++k) {
      const Floats weight = weights[first_curved_column + k] - step * terms[k];
      weights.set(first_curved_column + k, weight);
      strength = strength + weight * weight;
    }
    const Floats noise = flushed(means[curve_noise] * (1.0F - 2.0F * gain * curvature) + step * step);
    means.set(curve_noise, noise);
    const float noisy_terms = 6 + 6 * curved.has_forecast;
    store(&trust_[cell], hn::Max(1.0F - noisy_terms * noise / strength, all(0.0F)));
  }

  void update(const Feedback& feedback) override {
    // After a reform, all that was learned before counts as this many rounds.
    constexpr std::int64_t carried_over = 200;
    const std::int64_t rounds = std::min(updates() - carried_over, feedback.rounds_since_reform) + carried_over;
    const Gains gains(static_cast<float>(rounds));
    const Margins margins = feedback.hindsight.margins();
    const CurvedTerms curved(scores_);
    const auto curve_crowd = scores_.varies(Observed::signal) ? margins.signal_crowd : margins.crowd;
    const Floats lowest = all(static_cast<float>(lowest_));
    const Floats highest = all(static_cast<float>(highest_));
    for (std::size_t cell = 0, end = cells_.padded(); cell < end; cell += float_lanes) {
      const Floats position = clamp(load(&position_[cell]), lowest, highest);
      const CostShape shape =
          measure(cell, position, margins, feedback.cost_rate, static_cast<float>(rounds), gains.recency);
      const Floats residual = shape.margin + shape.curvature * (load(&aim_[cell]) - position);
      store(&dead_band_[cell], margins.half_spread / shape.curvature);
      learn_line(cell, curved, gains, margins, shape, residual);
      const Floats curve_damping = std::max(0.04F, gains.least_damping) * load(curve_crowd + cell);
      learn_curve(cell, curved, gains.curve / (shape.curvature + curve_damping * shape.slope), residual,
                  shape.curvature);
    }
    scores_.adapt(rounds);
  }

  double lowest_;
  double highest_;
  float aversion_;
  double reluctance_;
  float reluctance_rate_ = 0;  // for a position of 1
  OwnFigure forecast_;
  float own_sd_ = 0;
  double close_forecast_;
  double against_signal_;
  StandardScores scores_{cells_};
  std::vector<Term> terms_;
  std::optional<std::size_t> hour_;
  CellTable weights_{cells_, columns};
  CellTable hourly_{cells_, 24};
  CellTable pulls_{cells_, first_curved_column};
  CellTable hourly_pulls_{cells_, 24};
  CellTable means_{cells_, mean_count};
  Array<float> trust_ = cells_.array<float>();  // in the curved terms, from 0 to 1
  Array<float> dead_band_ = cells_.array<float>();
  Array<float> aim_ = cells_.array<float>();       // with the whole curve
  Array<float> position_ = cells_.array<float>();  // before its limits
  Array<double> positions_ = cells_.array<double>();
};

std::unique_ptr<Learner> make_best_response(const LearnerSetup& setup) { return std::make_unique<BestResponse>(setup); }

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(make_best_response);

LearnerType best_response_learner() {
  return {
      .declaration = spec::record(
          "best_response",
          "Learns its position as a function of all that it knows, counting its own effect "
          "on prices. The options' ends are its limits; without options, its size is",
          {spec::number(
               "reluctance",
               "It asks this much more for each MW of imbalance that it expects to have, as a desk with limits does")
               .in("money/MWh per MW")
               .at_least(0)
               .optional()}),
      .options = LearnerType::Options::may_give_range,
      .make = [](const LearnerSetup& setup) { return HWY_DYNAMIC_DISPATCH(make_best_response)(setup); },
      .observation = LearnerType::Observation::whole};
}

}  // namespace brpsim
#endif
