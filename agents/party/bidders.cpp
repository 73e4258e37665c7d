#include "agents/party/bidders.hpp"

#include <algorithm>

#include "engine/simd/arrays.hpp"

namespace brpsim {

Bidders::Bidders(Zone& zone, const std::string& party)
    : zone_(zone),
      decision_(zone.decision(party)),
      profits_(cells().array<double>()),
      rates_(cells().array<float>()),
      no_imbalance_mw_(cells().array<double>()),
      no_tariff_(zone.lanes, 1) {
  decision_.cost = [this](std::size_t cell) { return -profits_[cell]; };
}

void Bidders::choose() {
  decision_.choose();
  std::ranges::fill(profits_, 0);
}

void Bidders::learn(double capacity_mwh, const ProfitIf& profit_if) { learn_from(profits_, capacity_mwh, profit_if); }

void Bidders::learn_from_estimate(const ProfitIf& rate_if) {
  estimates_.resize(cells().padded());
  for (std::size_t cell = 0; cell < cells().size(); ++cell) estimates_[cell] = rate_if(cell, choice(cell));
  learn_from(estimates_, 1, rate_if);
}

void Bidders::learn_from(ByCell<const double> profits, double capacity_mwh, const ProfitIf& profit_if) {
  profit_if_ = &profit_if;
  per_mwh_ = 1 / std::max(capacity_mwh, 1e-9);
  const double per_mwh = per_mwh_;
  for_each_lane(cells().padded(), [rates = rates_.data(), earned = profits.data(), per_mwh](std::size_t cell) {
    rates[cell] = static_cast<float>(-earned[cell] * per_mwh);
  });
  decision_.learn({.round = zone_.round,
                   .cost_rate = rates_.data(),
                   .imbalance_mw = no_imbalance_mw_.data(),
                   .tariff = no_tariff_,
                   .hindsight = *this});
}

void Bidders::cost_rates(std::span<const double> choices, bool /*price_impact*/, CellTable& rates) {
  for (std::size_t k = 0; k < choices.size(); ++k) {
    for (std::size_t cell = 0; cell < cells().size(); ++cell)
      *rates.at(cell, k) = static_cast<float>(-(*profit_if_)(cell, choices[k]) * per_mwh_);
  }
}

void Bidders::cost_rates_at(const double* choices, bool /*price_impact*/, CellTable& rates, std::size_t column) {
  for (std::size_t cell = 0; cell < cells().size(); ++cell)
    *rates.at(cell, column) = static_cast<float>(-(*profit_if_)(cell, choices[cell]) * per_mwh_);
}

void Bidders::report_means(ByLane<double> choices, ByLane<double> profits) const {
  const Cells all = cells();
  for (const auto& [means, values] :
       {std::pair(choices, decision_.choices().data()), std::pair(profits, profits_.data())}) {
    std::ranges::fill(means, 0);
    for (std::size_t member = 0; member < all.members; ++member)
      accumulate(means.data(), values + all.at(member, 0), all.width);
    for (double& mean : means) mean /= static_cast<double>(all.members);
  }
}

double Bidders::mean_of_lane(ByCell<const double> values, std::size_t lane) const {
  double sum = 0;
  for (std::size_t member = 0; member < cells().members; ++member) sum += values[cells().at(member, lane)];
  return sum / static_cast<double>(cells().members);
}

}  // namespace brpsim
