#include "agents/party/decision.hpp"

#include <cmath>

#include "agents/learning/learner_table.hpp"

namespace brpsim {

std::size_t DecisionSettings::policy_size() const {
  return learner_type(learner).options == LearnerType::Options::chosen_from ? options.size() : 0;
}

Decision::Decision(const Batch& batch, const DecisionSettings& settings)
    : settings_(settings), cells_{settings.count, batch.width()} {
  learners_.resize(settings.by_hour ? 24 : 1);
  for (auto& learner : learners_)
    learner = make_learner({batch, settings.party, cells_, settings.learner, settings.options});
  if (!settings.starting_policies) return;
  const std::vector<State>& policies = *settings.starting_policies;
  for (std::size_t lane = 0; lane < cells_.width; ++lane)
    exchange_learners(StateExchange::adopting(policies[batch.replications[lane] % policies.size()], lane));
}

ByCell<const double> Decision::choose() {
  const Situation known = situation();
  if (settings_.by_hour) hour_ = static_cast<std::size_t>(known.clock.hour_of_day(known.round));
  choices_ = followed_.empty() ? ByCell<const double>(learners_[hour_]->choose(known), cells_.padded()) : followed_;
  if (stand_in_ != nullptr) {
    const double* by_lane = stand_in_->choose(known);
    for (const std::size_t cell : stand_in_->cells()) hold(cell, *by_lane++);
  }
  if (held_.empty()) return choices_;
  for (std::size_t cell = 0; cell < held_.size(); ++cell)
    with_holds_[cell] = std::isnan(held_[cell]) ? choices_[cell] : held_[cell];
  return choices_ = with_holds_;
}

void Decision::learn(const Feedback& feedback) {
  learners_[hour_]->learn(feedback);
  if (stand_in_ != nullptr) stand_in_->learn(feedback);
}

void Decision::hold(std::size_t cell, double choice) {
  if (held_.empty()) with_holds_ = held_ = cells_.array(std::nan(""));
  held_.at(cell) = choice;
}

void Decision::policy(std::span<double> probabilities) const {
  if (!settings_.by_hour) return learners_.front()->policy(probabilities);
  std::ranges::fill(probabilities, 0);
  std::vector<double> of_hour(probabilities.size());
  for (const auto& learner : learners_) {
    learner->policy(of_hour);
    for (std::size_t i = 0; i < of_hour.size(); ++i) probabilities[i] += of_hour[i] / 24;
  }
}

void Decision::exchange(const StateExchange& state) { exchange_learners(state.within(settings_.state_scope)); }

void Decision::exchange_learners(const StateExchange& state) {
  for (std::size_t hour = 0; hour < learners_.size(); ++hour)
    learners_[hour]->exchange(settings_.by_hour ? state.within(std::to_string(hour)) : state);
}

}  // namespace brpsim
