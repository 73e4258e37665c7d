#include "agents/wholesale/bidders.hpp"

#include <algorithm>

#include "agents/learning/learner_table.hpp"

namespace brpsim {

Bidders::Bidders(const Batch& batch, const BidderSettings& settings)
    : cells_{settings.count, batch.width()},
      learner_(make_learner({batch, settings.name, cells_, settings.learner, settings.options})),
      profits_(cells_.array<double>()),
      rates_(cells_.array<float>()),
      no_tariff_(batch.width(), 1) {}

void Bidders::choose(const Situation& situation) {
  choices_ = learner_->choose(situation);
  std::ranges::fill(profits_, 0);
}

void Bidders::learn(std::int64_t round, double capacity_mwh, const ProfitIf& profit_if) {
  profit_if_ = &profit_if;
  per_mwh_ = 1 / std::max(capacity_mwh, 1e-9);
  for (std::size_t cell = 0; cell < cells_.size(); ++cell)
    rates_[cell] = static_cast<float>(-profits_[cell] * per_mwh_);
  learner_->learn({round, rates_.data(), nullptr, no_tariff_, *this});
}

void Bidders::learn_by(std::int64_t round, const ProfitIf& rate_if) {
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) profits_[cell] = rate_if(cell, choices_[cell]);
  learn(round, 1, rate_if);
}

void Bidders::cost_rates(std::span<const double> choices, bool /*price_impact*/, CellTable& rates) {
  for (std::size_t k = 0; k < choices.size(); ++k) {
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      *rates.at(cell, k) = static_cast<float>(-(*profit_if_)(cell, choices[k]) * per_mwh_);
  }
}

double Bidders::mean_of_lane(const double* values, std::size_t lane) const {
  double sum = 0;
  for (std::size_t member = 0; member < cells_.members; ++member) sum += values[cells_.at(member, lane)];
  return sum / static_cast<double>(cells_.members);
}

}  // namespace brpsim
