#pragma once

#include "agents/assets/flexibility.hpp"
#include "agents/learning/recursive_regression.hpp"
#include "agents/party/bidders.hpp"
#include "agents/party/publication.hpp"
#include "agents/portfolio/brp_group.hpp"

namespace brpsim {

struct AssetSettings {
  std::string name;
  std::size_t group = 0;
  FlexibilitySettings flexibility;
  Series available;           // the share of a curtailable plant's power
  double reserve_income = 0;  // an hour
  bool trades_ahead = true;
  bool reacts = true;  // within the period
  std::size_t longest_delay_steps = 0;
};

// One asset of each BRP in a group. Before the gate it schedules an output, which is traded. Within the period it may
// leave that schedule on what the operator publishes, and the difference is its BRP's imbalance.
class BrpAssets final : public Party {
 public:
  BrpAssets(Zone& zone, const AssetSettings& settings);

  void close_gate() override;
  void deliver() override;
  void react(std::size_t step) override;
  void settle() override;
  void learn() override;
  void exchange(const StateExchange& state) override;

 private:
  // What a MWh more, and a MWh less, earned or is expected to earn beyond the day-ahead price.
  struct Spreads {
    double up = 0;
    double down = 0;
  };
  // A regression of those on what was known in a step.
  struct Outlook {
    RecursiveRegression regression{0.9995};
    RecursiveRegression::Vector up{}, down{};
    double miss_variance = 0;
    RecursiveRegression::Inputs sampled{};  // one step of each round teaches it
  };
  struct Unit {
    Flexibility now;
    Flexibility at_gate;
    Outlook outlook = {};
    double scheduled_mw = 0;
    double own_imbalance_mw = 0;  // of its BRP, without any asset
    double wear = 0;
    double lost_subsidy = 0;
    Spreads expected = {};  // the mean over the steps
  };

  [[nodiscard]] double output_for(const Unit& unit, double choice) const;
  [[nodiscard]] double trading_price(std::size_t lane) const;
  [[nodiscard]] double sale_value(std::size_t lane, double mw) const;
  [[nodiscard]] double imbalance_cost_of(std::size_t lane, double mw) const;
  [[nodiscard]] double wanted_output(Unit& unit, std::size_t lane, std::size_t step);
  void publish(std::size_t step, bool is_absorbed);
  void learn_outlook(Unit& unit, std::size_t lane);

  Zone& zone_;
  const AssetSettings& settings_;
  BrpGroup& group_ = *zone_.all<BrpGroup>().at(settings_.group);
  std::optional<IntradayTerms> market_ = group_.settings().intraday;
  Bidders bidders_{zone_, settings_.name};
  Cells cells_ = bidders_.cells();
  double power_mw_ = std::max(settings_.flexibility.battery.up_mw, settings_.flexibility.battery.down_mw);
  double step_hours_ = zone_.hours / static_cast<double>(zone_.steps);
  std::vector<Unit> units_;
  SeriesSource available_{zone_.batch, "available/" + settings_.name, settings_.available};
  Publication publication_{zone_.lanes, settings_.longest_delay_steps};
  std::vector<double> so_far_mw_ = std::vector<double>(zone_.lanes);  // the published part of the round's mean
  ImbalancePath reactions_{cells_, zone_.steps};
  Array<double> own_choices_ = cells_.array<double>();
  Array<float> fullness_ = cells_.array<float>();
  Array<double> costs_ = cells_.array<double>();
  double rounds_learned_ = 0;

  ByLane<double> sales_ = zone_.ledger.open(
      {market_ ? account::intraday : account::outside, group_.settings().name, "energy of " + settings_.name});
  ByLane<double> running_ = zone_.ledger.open(
      {group_.settings().name, account::outside, "wear and lost subsidy, less reserve, of " + settings_.name});
  ByLane<double> purchase_mw_ = market_ ? zone_.total("intraday_purchase_mw") : ByLane<double>();
  ByLane<double> volume_mw_ = market_ ? zone_.total("intraday_volume_mw") : ByLane<double>();
  ByLane<double> system_cost_ = zone_.total("system_cost");
  ByLane<double> subsidy_saved_ = zone_.total("subsidy_saved");
  ByLane<double> profit_ = zone_.metric("profit:" + settings_.name);
  ByLane<double> profit_per_mw_ = zone_.metric("profit_per_mw:" + settings_.name);
  ByLane<double> output_mw_ = zone_.metric("output_mw:" + settings_.name);
  ByLane<double> reaction_mw_ = zone_.metric("reaction_mw:" + settings_.name);
  ByLane<double> charge_mwh_ = zone_.metric("charge_mwh:" + settings_.name);
  ByLane<double> overshoot_ = zone_.metric("overshoot_share:" + settings_.name);
};

}  // namespace brpsim
