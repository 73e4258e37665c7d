#pragma once

#include "agents/forward/hedger.hpp"
#include "agents/portfolio/brp_group.hpp"

namespace brpsim {

struct ForwardRetailerSettings {
  std::size_t group = 0;         // among the zone's BRPs. Their size is their expected demand.
  std::size_t first_member = 0;  // its place among all retailers, by which a saved state knows it
  double risk_aversion = 0;
  double retail_price = 0;
  double recency = 0;
};

// A group of BRPs that sells at a fixed retail price, and takes its position in the forward market.
class ForwardRetailers final : public Party {
 public:
  ForwardRetailers(Zone& zone, const ForwardRetailerSettings& settings);

  // While the market warms up, each buys its expected demand.
  void add_schedules(std::size_t lane, bool warming_up, ForwardSchedule& market);
  void buy_at(std::size_t lane, double price);
  // Measures the round, and learns from it.
  void report() override;
  void exchange(const StateExchange& state) override;

 private:
  Zone& zone_;
  const ForwardRetailerSettings& settings_;
  const BrpGroup& brps_ = *zone_.all<BrpGroup>().at(settings_.group);
  const std::string& name_ = brps_.settings().name;
  Cells cells_ = brps_.cells();
  double freeze_from_;
  std::vector<Hedger> hedgers_ = std::vector<Hedger>(cells_.size());
  std::vector<ForwardSchedule> schedules_ = std::vector<ForwardSchedule>(cells_.members);  // in one lane
  Array<double> positions_ = cells_.array<double>();
  Array<double> utilities_ = cells_.array<double>();
  ByLane<double> purchases_ = zone_.running_payment({name_, forward_account, "forward energy"});
  ByLane<double> sales_ = zone_.running_payment({"system/consumers", name_, "energy at the retail price"});
  ByLane<double> mean_forward_mw_ = zone_.total("forward_mw:" + name_);
  ByLane<double> mean_profit_ = zone_.total("profit:" + name_);
  ByLane<double> mean_utility_ = zone_.total("utility:" + name_);
  ByLane<const double> price_short_ = zone_.metric("price_short");
};

}  // namespace brpsim
