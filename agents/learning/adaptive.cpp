#include "agents/learning/adaptive.hpp"

namespace brpsim {

AdaptiveLearner::AdaptiveLearner(const LearnerSetup& setup)
    : cells_(setup.cells),
      freeze_from_(static_cast<std::int64_t>(setup.settings.number_or("freeze_from", 1e18))),
      half_life_(setup.settings.number_or("exploration_half_life", 0)) {}

void AdaptiveLearner::learn(const Feedback& feedback) {
  if (frozen(feedback.round)) return;
  // In steps, because a new temperature makes softmax recompute every weight.
  constexpr std::int64_t rounds_per_step = 32;
  // A learner for one hour of the day may never see such a round, so its own updates count too.
  if (feedback.round % rounds_per_step == 0 || updates_ % rounds_per_step == 0) {
    exploration_ =
        half_life_ > 0 ? static_cast<float>(half_life_ / (half_life_ + static_cast<double>(feedback.round))) : 1;
  }
  ++updates_;
  update(feedback);
}

void AdaptiveLearner::exchange(const StateExchange& state) {
  state.value("exploration", exploration_);
  state.value("updates", updates_);
}

std::vector<Spec> adaptive_keys() {
  using namespace spec;
  return {
      number("risk_aversion", "A in the objective: mean + A / 2 * variance of the cost per MWh of portfolio")
          .in("MWh/money")
          .between(0, 1e6)
          .or_default(0),
      number("exploration_half_life", "Exploration falls as 1 / (1 + round / this); constant if left out")
          .in("rounds")
          .at_least(1)
          .optional(),
      integer("freeze_from", "The first round in which nothing more is learned").at_least(0).optional(),
      record("start_from", "Start from the final policies in an earlier log, made by the same rule and options",
             {text("log", "The log, relative to the scenario"),
              text("case", "Its case; by default its only one, or the one of this case's name").optional(),
              text("group", "Its group, as NAME or ZONE/NAME; by default this group's own").optional()})
          .optional(),
  };
}

Spec recency_key(const std::string& of_what, double fallback) {
  return spec::number("recency", "Weight of the latest round in " + of_what).between(0, 1).or_default(fallback);
}

Spec epsilon_key(double fallback) {
  return spec::number("epsilon", "Exploration: the chance of a random option").between(0, 1).or_default(fallback);
}

Spec price_impact_key() {
  return spec::flag("price_impact", "Count the BRP's own effect on the price when judging other positions (slower)");
}

}  // namespace brpsim
