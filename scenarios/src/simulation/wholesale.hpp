#pragma once

#include "scenarios/src/simulation/readings.hpp"
#include "scenarios/src/simulation/series_source.hpp"

namespace brpsim {

// Empty if the model has no wholesale side. Wholesale::read fills them in this order.
std::vector<Quantity> wholesale_quantities(const Model& model);

// The markets before delivery, and their parties: reserves, the day-ahead auction and retail.
class Wholesale {
 public:
  Wholesale(const Model& model, const Batch& batch);

  // Parties choose knowing the last round's day-ahead price.
  void trade(const Situation& situation);
  [[nodiscard]] const double* day_ahead_prices() const { return prices_.data(); }
  // Each lane's ladder: the standing one with the suppliers' bids stacked on it.
  std::span<const Ladder> ladders(const Ladder& standing, const BalancingRules& rules, const double* day_ahead_prices);
  void settle(const ImbalanceMarket& market, Remuneration remuneration, Readings& readings, std::size_t first_row);
  void learn(std::int64_t round);

  void exchange(const StateExchange& state);

 private:
  struct Lane {
    std::vector<Storage> stores;
    std::vector<double> store_profits;
    std::vector<double> node_prices;
    double served_mw = 0;
    double unserved_mw = 0;
    double load_payment = 0;
    double congestion_rent = 0;
  };

  void add_load(double mw, std::vector<Order>& bids) const;
  void commit(std::int64_t round, ThermalFleet& fleet) const;
  void clear_day_ahead(std::int64_t round, std::size_t lane);
  void settle_day_ahead(std::size_t lane, std::size_t first_store_offer);
  void read(std::size_t lane, double standing_payment, Readings& readings, std::size_t row);

  const Model& model_;
  const WholesaleModel& settings_;
  double hours_;
  SeriesSource load_;
  Suppliers suppliers_;
  Retail retail_;
  std::vector<Lane> lanes_;
  std::vector<ThermalFleet> fleets_;
  std::vector<double> prices_;
  std::vector<Ladder> ladders_;
  std::vector<Order> offers_;
  std::vector<Order> bids_;
  Clearing clearing_;
  Bids balancing_bids_;
};

}  // namespace brpsim
