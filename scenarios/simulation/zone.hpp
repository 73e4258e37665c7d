#pragma once

#include "scenarios/simulation/forward_market.hpp"
#include "scenarios/simulation/metering.hpp"
#include "scenarios/simulation/wholesale.hpp"

namespace brpsim {

// One balancing zone across a batch: its BRPs and its market, and what each stage of a round does to them.
class Zone {
 public:
  Zone(const Model& model, const Batch& batch);
  Zone(const Zone&) = delete;
  Zone& operator=(const Zone&) = delete;

  void trade_forward(std::int64_t round) { forward_->trade(round); }
  void trade_day_ahead(std::int64_t round);
  void close_gate(std::int64_t round);
  void deliver(std::int64_t round, std::size_t step);
  void settle(std::int64_t round, Readings& readings);
  void learn(std::int64_t round);

  void change_design(const Value& settings) { market_.use_design(settings); }
  void change_balancing(const Balancing& balancing) { balancing_ = &balancing; }

  [[nodiscard]] std::vector<BrpGroup>& groups() { return groups_; }
  [[nodiscard]] const std::vector<BrpGroup>& groups() const { return groups_; }

  void exchange(const StateExchange& state);

 private:
  [[nodiscard]] Situation situation(std::int64_t round) const;
  std::span<const Ladder> ladders(std::int64_t round);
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
  const double* day_ahead_price_ = nullptr;

  std::vector<double> intraday_price_;
  std::vector<double> system_mw_;
  std::vector<double> swings_mw_;  // [step][lane]; empty if the imbalance stands still within a round
  std::vector<double> group_total_;
  std::vector<double> imbalance_mwh_;
  std::vector<RefundRate> refund_rates_;
  std::vector<double> published_imbalance_mw_;
  std::vector<double> published_spread_;
};

}  // namespace brpsim
