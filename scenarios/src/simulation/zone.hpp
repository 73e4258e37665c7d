#pragma once

#include "scenarios/src/simulation/forward_market.hpp"
#include "scenarios/src/simulation/gaming.hpp"
#include "scenarios/src/simulation/metering.hpp"
#include "scenarios/src/simulation/wholesale.hpp"

namespace brpsim {

// One balancing zone across a batch: its BRPs and its market, and what each stage of a round does to them.
class Zone {
 public:
  // Zones with one `price_batch` draw the same day-ahead prices.
  Zone(const Model& model, const Batch& batch, const Batch& price_batch);
  Zone(const Zone&) = delete;
  Zone& operator=(const Zone&) = delete;

  void trade_forward(std::int64_t round) { forward_->trade(round); }
  void trade_day_ahead(std::int64_t round);
  void close_gate(std::int64_t round);
  void deliver(std::int64_t round, std::size_t step);
  void settle(std::int64_t round, Readings& readings);
  void learn(std::int64_t round);

  // Between delivery and settlement, for one of several zones.
  [[nodiscard]] ZoneStep step_of(std::size_t lane, std::size_t step) const;
  void set_interchange(std::size_t lane, std::size_t step, const Interchange& interchange) {
    interchange_[lane * model_.steps + step] = interchange;
  }

  void change_design(const Value& settings) { market_.use_design(settings); }
  void change_balancing(const Balancing& balancing) { balancing_ = &balancing; }

  [[nodiscard]] const ImbalanceMarket& market() const { return market_; }
  [[nodiscard]] std::vector<BrpGroup>& groups() { return groups_; }
  [[nodiscard]] const std::vector<BrpGroup>& groups() const { return groups_; }

  void exchange(const StateExchange& state);

 private:
  [[nodiscard]] Situation situation(std::int64_t round) const;
  std::span<const Ladder> ladders(std::int64_t round);
  [[nodiscard]] RoundFacts facts(std::int64_t round) const;
  [[nodiscard]] double imbalance_in(std::size_t step, std::size_t lane) const;
  void open_market(std::int64_t round);
  void add_swings(std::size_t step);
  void add_to_system(const double* path_mw);
  void answer_activation();
  void start_delivery(std::int64_t round);
  void refund(Readings& readings);

  const Model& model_;
  std::size_t width_;
  SeriesSource day_ahead_;
  SeriesSource intraday_;
  ExternalParty external_;
  ImbalanceMarket market_;
  const Balancing* balancing_ = nullptr;
  std::vector<RandomStream> common_streams_;
  std::vector<LaneValues<float>> common_shocks_;
  std::vector<BrpGroup> groups_;
  std::optional<ForwardMarket> forward_;
  std::optional<Wholesale> wholesale_;
  std::optional<Gaming> gaming_;
  const double* day_ahead_price_ = nullptr;
  std::size_t security_row_ = 0;

  std::vector<double> floored_price_;
  std::vector<double> intraday_price_;
  std::vector<double> system_mw_;
  std::vector<double> swings_mw_;         // [step][lane]; empty if the imbalance stands still within a round
  std::vector<double> path_mw_;           // likewise
  std::vector<Interchange> interchange_;  // [lane][step]
  std::vector<double> group_total_;
  std::vector<double> imbalance_mwh_;
  std::vector<RefundRate> refund_rates_;
  std::vector<double> published_imbalance_mw_;
  std::vector<double> published_spread_;
};

}  // namespace brpsim
