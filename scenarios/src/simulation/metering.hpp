#pragma once

#include "agents/party/zone.hpp"

namespace brpsim {

// Reads a cleared balancing market into the zone's metrics and the operator's payments.
// Over a round's settlement periods, money adds up and all else is averaged.
class Meter {
 public:
  Meter(Zone& zone, bool has_neighbours);

  // `standing` are the bids of `balancing`, for all lanes or for each. Empty if the ladder has no others.
  void read(std::span<const Ladder> standing);

  // By lane: what the energy that was not served is worth, and the part of that for which the ladder has a price.
  std::vector<double> unserved_value;
  std::vector<double> priced_unserved_value;

 private:
  struct PeriodPayments {
    ByLane<double> for_imbalances, for_activation;
  };
  struct Trade {
    explicit Trade(Zone& zone);
    ByLane<double> netted_mw, shared_mw, import_mw, payment, premium, paid;
  };

  template <bool First>
  void read_period(std::size_t index);
  void read_unserved(std::size_t lane);
  void read_trade(const Trade& trade);

  Zone& zone_;
  std::vector<PeriodPayments> periods_;
  std::optional<Trade> trade_;
  ByLane<double> to_standing_bids_ =
      zone_.ledger.open({account::balancing_energy, "system/standing bids", "activated energy"});
  ByLane<double> imbalance_mw_ = zone_.metric("system_imbalance_mw");
  ByLane<double> abs_imbalance_mw_ = zone_.metric("abs_system_imbalance_mw");
  ByLane<double> short_share_ = zone_.metric("short_share");
  ByLane<double> balancing_cost_ = zone_.metric("balancing_cost");
  ByLane<double> price_short_ = zone_.metric("price_short");
  ByLane<double> price_long_ = zone_.metric("price_long");
  ByLane<double> unserved_mw_ = zone_.metric("unserved_mw");
  ByLane<double> unserved_share_ = zone_.metric("unserved_share");
  ByLane<double> day_ahead_price_ = zone_.metric("day_ahead_price");
  ByLane<double> marginal_price_ = zone_.metric("marginal_price");
  ByLane<double> average_price_ = zone_.metric("average_price");
  ByLane<double> provider_payment_ = zone_.metric("provider_payment");
  ByLane<double> up_mw_ = zone_.metric("up_mw");
  ByLane<double> down_mw_ = zone_.metric("down_mw");
  ByLane<double> state_2_share_ = zone_.metric("state_2_share");
  ByLane<double> breach_share_ = zone_.metric("art55_breach_share");
  ByLane<double> refund_ = zone_.metric("refund");
  ByLane<double> system_cost_ = zone_.total("system_cost");
  ByLane<double> provider_surplus_ = zone_.total("provider_surplus");
  ByLane<double> unserved_cost_ = zone_.metric("unserved_cost");
};

}  // namespace brpsim
