#pragma once

#include "agents/forward/hedger.hpp"
#include "agents/forward/supply_line.hpp"
#include "agents/party/zone.hpp"

namespace brpsim {

struct ForwardGeneratorSettings {
  struct Kind {
    double count = 0;
    double cost_slope = 1;  // of one generator's marginal cost
    double risk_aversion = 0;
  };

  Kind flexible;
  Kind inflexible;
  double expected_demand_mw = 0;
  double recency = 0;
  bool beside_providers = false;
};

// The sellers in a forward market. Inflexible generators produce what they sold. Flexible ones hedge, and offer the
// rest of their supply curve to the ladder.
class ForwardGenerators final : public Party {
 public:
  ForwardGenerators(Zone& zone, const ForwardGeneratorSettings& settings);

  // That of all generators. While the market warms up, they sell at cost.
  ForwardSchedule schedule(std::size_t lane, bool warming_up);
  void sell_at(std::size_t lane, double price);
  void close_gate() override { decision_.choose(); }
  void offer_balancing(std::size_t lane, Bids& bids) override;
  void settle() override;
  void exchange(const StateExchange& state) override;

 private:
  struct Lane {
    Hedger hedger;  // the flexible generators all have the same past
    ForwardSchedule of_one;
    SupplyLine line;
    Ladder other_bids;
    double inflexible_mw = 0;
    double profit_of_one = 0;  // had it sold what its decision says
  };
  // Means over a round's steps, per hour.
  struct RealTime {
    double price = 0;  // their marginal cost
    double cost = 0;
    double payment = 0;
    double rent = 0;  // from being paid the price of a dearer step or bid
  };
  struct Metrics {
    Metrics(Zone& zone, const std::string& name);
    ByLane<double> forward_mw, profit, utility, sales, costs;
  };

  [[nodiscard]] RealTime real_time(std::size_t lane) const;
  [[nodiscard]] double inflexible_slope() const { return settings_.inflexible.count / settings_.inflexible.cost_slope; }

  Zone& zone_;
  const ForwardGeneratorSettings& settings_;
  Decision& decision_ = zone_.decision("flexible");
  double freeze_from_ = decision_.settings().freeze_from();
  std::vector<Lane> lanes_ = std::vector<Lane>(zone_.lanes);
  Array<double> sold_by_one_mw_ = decision_.cells().array<double>();
  std::vector<double> cuts_mw_;
  Metrics flexible_{zone_, "flexible"};
  std::optional<Metrics> inflexible_;
  ByLane<double> for_bids_ = zone_.ledger.open({account::balancing_energy, "flexible", "activated energy"});
  ByLane<double> premium_ = zone_.metric("forward_premium");
  ByLane<double> over_contracting_mw_ = zone_.metric("over_contracting_mw");
  ByLane<double> production_cost_ = zone_.total("production_cost");
  ByLane<double> standing_payment_ = settings_.beside_providers ? zone_.total("standing_payment") : ByLane<double>();
};

}  // namespace brpsim
