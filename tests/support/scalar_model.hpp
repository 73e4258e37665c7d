// One replication as plain loops in double, written from the model's description and sharing nothing with the
// engine but its random draws.
#pragma once

#include <cmath>
#include <map>

#include "scenarios/src/model/model.hpp"

namespace brpsim {

class ScalarModel {
 public:
  struct Agent {
    const GroupSettings* group;
    const DecisionSettings* decision;
    std::size_t member;
    std::vector<double> expected_cost;
    std::size_t choice = 0;
    double error = 0;
    double imbalance_mw = 0;
    double cost = 0;
  };

  std::vector<Agent> agents;
  std::map<std::string, double> readings;

  ScalarModel(const Model& model, const Process& external, Bids bids, std::uint32_t replication)
      : model_(model),
        zone_(model.zones.front()),
        external_(external),
        bids_(std::move(bids)),
        batch_(model.seed, {replication}) {
    for (const PlacedDecision& group : decisions_of(model)) {
      for (std::size_t m = 0; m < group.brps->count; ++m)
        agents.push_back({group.brps, group.settings, m, std::vector<double>(group.settings->options.size())});
    }
    std::ranges::sort(bids_.up, std::less(), &Bid::price);
    std::ranges::sort(bids_.down, std::greater(), &Bid::price);
  }

  // The engine's tables are floats, so a draw within rounding of a boundary may fall on its other side. There, and
  // only there, this model follows the engine's position.
  void step(std::int64_t round, const std::vector<double>& engine_positions) {
    const auto series = [&](const char* name, const Process& source) {
      return source.mean + source.sd * draw(name, 0, source.shocks, round);
    };
    const double day_ahead = series("day_ahead", zone_.given_price.value_or(Series()).process);
    const double external = series("external", external_);
    const double hours = in_hours(model_.period);
    double system = external;
    for (std::size_t i = 0; i < agents.size(); ++i) {
      Agent& agent = agents[i];
      const Process& process = agent.group->error;
      const double keep = round == 0 ? 0 : process.autocorrelation;
      agent.error = keep * agent.error + std::sqrt(1 - keep * keep) *
                                             draw("error/" + agent.group->name, agent.member, process.shocks, round);
      const double position = choose(agent, round, engine_positions[i]);
      agent.imbalance_mw = agent.group->size_mw * (position + process.mean + process.sd * agent.error);
      system += agent.imbalance_mw;
    }
    clear(system, day_ahead, hours);
    const auto [price_short, price_long] = prices(system, day_ahead);

    double paid_to_parties = (external < 0 ? price_short : price_long) * external * hours;
    readings["brp_cost"] = 0;
    for (Agent& agent : agents) {
      const double price = agent.imbalance_mw < 0 ? price_short : price_long;
      agent.cost = (day_ahead - price) * agent.imbalance_mw * hours;
      readings["brp_cost"] += agent.cost;
      paid_to_parties += price * agent.imbalance_mw * hours;
      if (!agent.decision->learner.has("recency")) continue;
      double& expected = agent.expected_cost[agent.choice];
      expected += agent.decision->learner["recency"].number * (agent.cost / (agent.group->size_mw * hours) - expected);
    }
    readings["system_imbalance_mw"] = system;
    readings["abs_system_imbalance_mw"] = std::abs(system);
    readings["short_share"] = system < 0 ? 1 : 0;
    readings["price_short"] = price_short;
    readings["price_long"] = price_long;
    readings["tso_balance"] = -paid_to_parties - readings["provider_payment"];
  }

 private:
  [[nodiscard]] double draw(const std::string& name, std::size_t member, Distribution kind, std::int64_t round) const {
    return RandomStream(batch_, name, member + 1, kind).draws(round)[member];
  }

  double choose(Agent& agent, std::int64_t round, double engine_position) const {
    const DecisionSettings& group = *agent.decision;
    if (group.learner["type"].text == "fixed") return group.learner["position"].number;
    std::vector<double> cumulative;
    const double cheapest = std::ranges::min(agent.expected_cost);
    for (const double cost : agent.expected_cost) {
      const double weight = std::exp((cheapest - cost) / group.learner["temperature"].number);
      cumulative.push_back(weight + (cumulative.empty() ? 0 : cumulative.back()));
    }
    const double uniform = draw("choice/" + group.party, agent.member, Distribution::uniform(), round);
    const auto pick = [&](double u) -> std::size_t {
      return std::lower_bound(cumulative.begin(), cumulative.end() - 1, u * cumulative.back()) - cumulative.begin();
    };
    agent.choice = pick(uniform);
    for (const double nudge : {-1e-4, 1e-4}) {
      if (group.options[pick(uniform + nudge)] == engine_position) agent.choice = pick(uniform + nudge);
    }
    return group.options[agent.choice];
  }

  void clear(double system, double day_ahead, double hours) {
    double left = std::abs(system);
    double value = 0;
    double last = day_ahead;
    for (const Bid& bid : system < 0 ? bids_.up : bids_.down) {
      if (left <= 1e-9) break;
      value += std::min(left, bid.mw) * bid.price;
      left -= std::min(left, bid.mw);
      last = bid.price;
    }
    const double activated = std::abs(system) - left;
    const BalancingRules& rules = zone_.balancing.rules;
    const double sign = system < 0 ? 1 : -1;
    readings["unserved_mw"] = left;
    readings["marginal_price"] =
        left > 1e-9 ? (system < 0 ? rules.shortage_price : rules.surplus_price).value_or(last) : last;
    readings["average_price"] = activated > 0 ? value / activated : day_ahead;
    readings["provider_payment"] =
        sign * hours * (rules.remuneration == Remuneration::as_bid ? value : activated * last);
    readings["balancing_cost"] = readings["provider_payment"] - sign * hours * activated * day_ahead;
  }

  std::pair<double, double> prices(double system, double day_ahead) {
    const Value& design = zone_.design;
    const std::string& type = design["type"].text;
    const double m = readings["marginal_price"];
    if (type == "dual") return system < 0 ? std::pair(m, bids_.down[0].price) : std::pair(bids_.up[0].price, m);
    if (type == "two_price") return system < 0 ? std::pair(m, day_ahead) : std::pair(day_ahead, m);
    if (type == "average") return {readings["average_price"], readings["average_price"]};
    if (type == "penalty") {
      const double k = design["k"].number;
      return m >= 0 ? std::pair(m * k, m / k) : std::pair(m * (2 - k), m * (2 - 1 / k));
    }
    if (type == "additive" && std::abs(system) > design["threshold_mw"].number) {
      return {m + design["component"].number, m - design["component"].number};
    }
    return {m, m};
  }

  const Model& model_;
  const ZoneModel& zone_;
  Process external_;
  Bids bids_;
  Batch batch_;
};

}  // namespace brpsim
