#pragma once

#include "agents/party/bidders.hpp"

namespace brpsim {

struct RetailerSettings {
  std::string name;              // its choice is a margin per MWh
  std::optional<double> tariff;  // before that margin; otherwise the running mean of what supply costs
};

struct RetailSettings {
  std::vector<RetailerSettings> retailers;
  bool has_auction = false;
  double services_per_hour = 0;
  double network_fee = 0;
  double switching = 0;    // the share of customers who look around in a round
  double sensitivity = 1;  // the gap in tariffs that makes a retailer e times less attractive to them
};

// The consumers, who pay for the auction's load, the network and the operator's services. Where there are retailers,
// these pay instead, and sell at a tariff.
class Retail final : public Party {
 public:
  Retail(Zone& zone, const RetailSettings& settings);

  void open_round() override;
  void settle() override;
  void learn() override;
  void exchange(const StateExchange& state) override;

 private:
  // What a buyer of load pays.
  struct Purchases {
    Purchases(Zone& zone, const std::string& buyer);
    ByLane<double> energy, services, network;
  };
  struct Group {
    Group(Zone& zone, const RetailerSettings& given);

    const RetailerSettings& settings;
    Bidders bidders;
    Array<double> shares;
    Purchases purchases;
    ByLane<double> sales, mean_markup, mean_profit, share;
  };
  struct Lane {
    double mean_cost = 0;
    double weight_mwh = 0;  // behind that mean; older rounds fade

    double cheapest = 0;
    double attraction = 0;  // of all retailers together
  };

  void post(const Purchases& purchases, std::size_t lane, double share) const;
  // `supply_cost` is per MWh, with the fees. Returns what the customers pay.
  double sell(std::size_t lane, double mwh, double supply_cost);
  [[nodiscard]] double tariff(const Group& group, std::size_t lane, double margin) const;
  [[nodiscard]] double attraction(const Group& group, std::size_t lane, double margin) const;
  [[nodiscard]] double lasting_rate(const Group& group, std::size_t cell, double margin) const;

  Zone& zone_;
  const RetailSettings& settings_;
  std::deque<Group> groups_;
  std::vector<Lane> lanes_;
  Purchases direct_;
  ByLane<const double> load_payment_;  // empty if there is no auction
  ByLane<const double> load_mw_ = zone_.metric("load_mw");
  ByLane<const double> reserve_payment_ = zone_.metric("reserve_payment");
  ByLane<double> consumer_payment_ = zone_.metric("consumer_payment");
  ByLane<double> service_cost_ = zone_.metric("service_cost");
  ByLane<double> service_fee_ = zone_.metric("service_fee");
  ByLane<double> network_fees_ = zone_.metric("network_fees");
  ByLane<double> contracts_ = zone_.ledger.open({account::services, account::outside, "contracted services"});
};

}  // namespace brpsim
