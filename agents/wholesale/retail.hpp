#pragma once

#include "agents/wholesale/bidders.hpp"

namespace brpsim {

struct RetailerSettings {
  BidderSettings bidder;         // its choice is a margin per MWh
  std::optional<double> tariff;  // before that margin; otherwise the running mean of what supply costs
};

struct RetailSettings {
  std::vector<RetailerSettings> retailers;
  double network_fee = 0;
  double switching = 0;    // the share of customers who look around in a round
  double sensitivity = 1;  // the gap in tariffs that makes a retailer e times less attractive to them
};

// Retailers buy their customers' load wholesale, pay the fees on it, and sell it at a tariff.
class Retail {
 public:
  Retail(const Batch& batch, const RetailSettings& settings);

  void choose(const Situation& situation);
  // `supply_cost` is per MWh, network fee included. Returns what the customers pay.
  double sell(std::size_t lane, double mwh, double supply_cost);
  void learn(std::int64_t round);

  [[nodiscard]] const std::vector<Bidders>& retailers() const { return retailers_; }
  // Of the whole group.
  [[nodiscard]] double share(std::size_t group, std::size_t lane) const;

  void exchange(const StateExchange& state);

 private:
  struct Lane {
    double mean_cost = 0;
    double weight_mwh = 0;  // behind that mean; older rounds fade

    double cheapest = 0;
    double attraction = 0;  // of all retailers together
  };

  [[nodiscard]] double tariff(std::size_t group, std::size_t lane, double margin) const;
  [[nodiscard]] double attraction(std::size_t group, std::size_t lane, double margin) const;

  const RetailSettings& settings_;
  std::vector<Bidders> retailers_;
  std::vector<Array<double>> shares_;
  std::vector<Lane> lanes_;
};

}  // namespace brpsim
