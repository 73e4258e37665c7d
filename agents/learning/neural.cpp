#include "agents/learning/neural.hpp"

#include <cmath>

#include "agents/learning/adaptive.hpp"
#include "agents/learning/network.hpp"
#include "engine/random/stream.hpp"

namespace brpsim {
namespace {

class Neural final : public AdaptiveLearner {
 public:
  explicit Neural(const LearnerSetup& setup)
      : AdaptiveLearner(setup),
        lowest_(setup.options.empty() ? -1 : std::ranges::min(setup.options)),
        highest_(setup.options.empty() ? 1 : std::ranges::max(setup.options)),
        owners_{setup.settings["sharing"].text == "group" ? 1 : cells_.members, cells_.width},
        rate_(setup.parameter("rate")),
        critic_weight_(setup.parameter("critic_weight")),
        aversion_(setup.parameter("risk_aversion")),
        close_forecast_(setup.settings.number_or("close_forecast", 0)),
        against_signal_(setup.settings.number_or("against_signal", 0)),
        seen_(cells_.size()) {
    RandomStream stream(setup.batch, "neural/" + setup.name, owners_.members, Distribution::normal());
    constexpr std::size_t count = 2 * Network::random_weights;
    std::vector<float> draws(owners_.size() * count);
    for (std::size_t k = 0; k < count; ++k) {
      const float* drawn = stream.draws(static_cast<std::int64_t>(k));
      for (std::size_t owner = 0; owner < owners_.size(); ++owner) draws[owner * count + k] = drawn[owner];
    }
    for (std::size_t owner = 0; owner < owners_.size(); ++owner) {
      const std::span<const float> own = std::span(draws).subspan(owner * count, count);
      brains_.push_back({.actor = Network(own), .critic = Network(own.subspan(Network::random_weights))});
    }
  }

  const double* choose(const Situation& situation) override {
    scores_.observe(situation);
    // An output of 1 is a usual trade, so that no setting depends on a party's size.
    const double by_errors =
        std::max({situation.forecast.sd, situation.last_error.sd, 0.15 * situation.signal_mw.sd / situation.size_mw});
    unit_ = by_errors > 0 ? by_errors : situation.fullness != nullptr ? 1 : std::min((highest_ - lowest_) / 4, 0.02);
    // Two triangle waves tell the time of day without a jump at midnight.
    const double day = situation.follows_the_day ? situation.clock.hour_of_day(situation.round) / 24 : 0;
    const auto wave = [&](double phase) {
      return situation.follows_the_day ? static_cast<float>(std::abs(6 * std::fmod(day + phase, 1) - 3) - 1.5) : 0;
    };
    const std::array clock{wave(0), wave(0.25)};
    std::array<StandardScores::ByCell, observed_names.size()> scores;
    for (std::size_t k = 0; k < scores.size(); ++k) scores[k] = scores_.of(static_cast<Observed>(k));
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      Sight& sight = seen_[cell];
      for (std::size_t k = 0; k < scores.size(); ++k) sight.inputs[k] = *(scores[k] + cell);
      const std::array more{situation.fullness != nullptr ? 1.5F * situation.fullness[cell] : 0, clock[0], clock[1],
                            1.0F};
      std::ranges::copy(more, sight.inputs.begin() + scores.size());
      sight.aim = unit_ * brain_of(cell).actor.output(sight.inputs, sight.hidden) -
                  close_forecast_ * situation.forecast.at(cell) -
                  against_signal_ * situation.signal_mw.at(cell) / situation.size_mw;
      choices_[cell] = std::clamp(sight.aim, lowest_, highest_);
    }
    return choices_.data();
  }

  void exchange(const StateExchange& state) override {
    AdaptiveLearner::exchange(state);
    scores_.exchange(state.within("scores"));
    const auto brain = [&](std::size_t member) -> Brain& { return brains_[owners_.at(member, state.lane())]; };
    constexpr std::size_t size = Network::state_size;
    state.values("actor", owners_.members * size,
                 [&](std::size_t i) -> float& { return brain(i / size).actor.state(i % size); });
    state.values("critic", owners_.members * size,
                 [&](std::size_t i) -> float& { return brain(i / size).critic.state(i % size); });
    state.values("squared_margin", owners_.members, [&](std::size_t i) -> float& { return brain(i).squared_margin; });
    state.cells("mean_cost", mean_cost_, cells_);
  }

 private:
  struct Brain {
    Network actor;
    Network critic;
    float squared_margin = 0;
  };
  struct Sight {
    Network::Inputs inputs{};
    Network::Hidden hidden{};
    double aim = 0;  // before the limits
  };

  Brain& brain_of(std::size_t cell) { return brains_[owners_.members == 1 ? cells_.lane(cell) : cell]; }

  void try_neighbours(Hindsight& hindsight) {
    for (std::size_t column = 0; column < 2; ++column) {
      for (std::size_t cell = 0; cell < cells_.size(); ++cell)
        tried_[column][cell] = std::clamp(choices_[cell] + (column == 0 ? 0.25 : -0.25) * unit_, lowest_, highest_);
      hindsight.cost_rates_at(tried_[column].data(), true, rates_, column);
    }
  }

  void update(const Feedback& feedback) override {
    constexpr std::int64_t rounds_in_a_step = 4;
    constexpr std::int64_t carried_over = 1000;  // after a reform, all earlier rounds count as this many
    const auto rounds =
        static_cast<float>(std::min(updates() - carried_over, feedback.rounds_since_reform) + carried_over);
    const float recency = std::max(1 / rounds, 0.001F);
    try_neighbours(feedback.hindsight);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      Brain& brain = brain_of(cell);
      const Sight& sight = seen_[cell];
      float margin =
          (*rates_.at(cell, 0) - *rates_.at(cell, 1)) / static_cast<float>(tried_[0][cell] - tried_[1][cell]);
      mean_cost_[cell] += recency * (feedback.cost_rate[cell] - mean_cost_[cell]);
      margin += aversion_ * (feedback.cost_rate[cell] - mean_cost_[cell]) * margin;
      brain.squared_margin += recency * (margin * margin - brain.squared_margin);
      margin /= std::sqrt(brain.squared_margin) + 1e-12F;
      Network::Hidden hidden;
      const float expected = brain.critic.output(sight.inputs, hidden);
      brain.critic.add_gradient(sight.inputs, hidden, expected - margin);
      // An aim beyond a limit is drawn back, since going further changes nothing.
      const auto beyond = static_cast<float>((sight.aim - choices_[cell]) / unit_);
      const float pull = std::lerp(margin, expected, critic_weight_);
      brain.actor.add_gradient(sight.inputs, sight.hidden, pull * beyond < 0 ? 0.01F * beyond : pull);
    }
    scores_.adapt(static_cast<std::int64_t>(rounds));
    if (updates() % rounds_in_a_step != 0) return;
    const float rate = rate_ / (1 + rounds / 1000);
    for (Brain& brain : brains_) {
      brain.actor.step(rate, std::min(rounds_in_a_step * recency, 1.0F));
      brain.critic.step(3 * rate, std::min(rounds_in_a_step * recency, 1.0F));
    }
  }

  double lowest_;
  double highest_;
  Cells owners_;  // of the networks
  float rate_;
  float critic_weight_;
  float aversion_;
  double close_forecast_;
  double against_signal_;
  double unit_ = 1;
  StandardScores scores_{cells_};
  std::vector<Brain> brains_;
  std::vector<Sight> seen_;
  Array<double> choices_ = cells_.array<double>();
  std::array<Array<double>, 2> tried_{choices_, choices_};
  CellTable rates_{cells_, 2};
  Array<float> mean_cost_ = cells_.array<float>();
};

}  // namespace

LearnerType neural_learner() {
  using namespace spec;
  return {.declaration =
              record("neural", "A small actor-critic network on all that it knows. The options' ends are its limits",
                     {choice("sharing", "One network for the whole group, or one for each member", {"group", "none"})
                          .or_default("group"),
                      number("rate", "The first steps' size, which then falls with the rounds")
                          .above(0)
                          .at_most(1)
                          .or_default(0.01),
                      number("critic_weight", "How far the actor follows the critic, and not the round itself")
                          .between(0, 1)
                          .or_default(0.5)}),
          .options = LearnerType::Options::may_give_range,
          .make = [](const LearnerSetup& setup) { return std::make_unique<Neural>(setup); },
          .observation = LearnerType::Observation::whole};
}

}  // namespace brpsim
