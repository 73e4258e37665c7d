#include "agents/wholesale/retail.hpp"

#include <cmath>

namespace brpsim {

Retail::Retail(const Batch& batch, const RetailSettings& settings) : settings_(settings), lanes_(batch.width()) {
  double count = 0;
  for (const RetailerSettings& group : settings.retailers) count += static_cast<double>(group.bidder.count);
  for (const RetailerSettings& group : settings.retailers)
    shares_.push_back(retailers_.emplace_back(batch, group.bidder).cells().array(1 / count));
}

void Retail::choose(const Situation& situation) {
  for (Bidders& group : retailers_) group.choose(situation);
}

double Retail::tariff(std::size_t group, std::size_t lane, double margin) const {
  return settings_.retailers[group].tariff.value_or(lanes_[lane].mean_cost) + margin;
}

double Retail::attraction(std::size_t group, std::size_t lane, double margin) const {
  return std::exp(std::min((lanes_[lane].cheapest - tariff(group, lane, margin)) / settings_.sensitivity, 200.0));
}

double Retail::sell(std::size_t lane, double mwh, double supply_cost) {
  constexpr double recency = 0.001;
  if (retailers_.empty()) return mwh * supply_cost;
  const auto for_each = [&](const auto& act) {
    for (std::size_t g = 0; g < retailers_.size(); ++g) {
      for (std::size_t member = 0; member < retailers_[g].cells().members; ++member)
        act(g, retailers_[g].cells().at(member, lane));
    }
  };
  Lane& now = lanes_[lane];
  now.weight_mwh = (1 - recency) * now.weight_mwh + mwh;
  now.mean_cost += mwh / now.weight_mwh * (supply_cost - now.mean_cost);
  now = {now.mean_cost, now.weight_mwh, INFINITY, 0};
  for_each([&](std::size_t g, std::size_t cell) {
    now.cheapest = std::min(now.cheapest, tariff(g, lane, retailers_[g].choice(cell)));
  });
  for_each([&](std::size_t g, std::size_t cell) { now.attraction += attraction(g, lane, retailers_[g].choice(cell)); });
  double paid = 0;
  for_each([&](std::size_t g, std::size_t cell) {
    const double margin = retailers_[g].choice(cell);
    double& share = shares_[g][cell];
    share += settings_.switching * (attraction(g, lane, margin) / now.attraction - share);
    paid += share * mwh * tariff(g, lane, margin);
    retailers_[g].earn(cell, share * mwh * (tariff(g, lane, margin) - supply_cost));
  });
  return paid;
}

// A margin is judged by the share that it would win in the long run. Judged by one round's profit, when few customers
// have had time to leave, the highest margin would always look best.
void Retail::learn(std::int64_t round) {
  for (std::size_t g = 0; g < retailers_.size(); ++g) {
    Bidders& group = retailers_[g];
    const auto lasting_rate = [&](std::size_t cell, double margin) {
      const std::size_t lane = group.cells().lane(cell);
      const double others = std::max(lanes_[lane].attraction - attraction(g, lane, group.choice(cell)), 0.0);
      const double own = attraction(g, lane, margin);
      const double share = settings_.switching == 0 ? shares_[g][cell] : others == 0 ? 1 : own / (own + others);
      return share * (tariff(g, lane, margin) - lanes_[lane].mean_cost);
    };
    group.learn_by(round, lasting_rate);
  }
}

double Retail::share(std::size_t group, std::size_t lane) const {
  double sum = 0;
  for (std::size_t member = 0; member < retailers_[group].cells().members; ++member)
    sum += shares_[group][retailers_[group].cells().at(member, lane)];
  return sum;
}

void Retail::exchange(const StateExchange& state) {
  for (std::size_t g = 0; g < retailers_.size(); ++g) {
    const StateExchange own = state.within(settings_.retailers[g].bidder.name);
    retailers_[g].exchange(own);
    own.cells("share", shares_[g], retailers_[g].cells());
  }
  state.value("mean_cost", lanes_[state.lane()].mean_cost);
  state.value("weight_mwh", lanes_[state.lane()].weight_mwh);
  state.value("cheapest", lanes_[state.lane()].cheapest);
  state.value("attraction", lanes_[state.lane()].attraction);
}

}  // namespace brpsim
