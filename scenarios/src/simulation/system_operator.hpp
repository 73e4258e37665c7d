#pragma once

#include "agents/portfolio/brp_group.hpp"
#include "scenarios/src/model/model.hpp"
#include "scenarios/src/simulation/metering.hpp"
#include "scenarios/src/simulation/moving_ladder.hpp"
#include "scenarios/src/simulation/publisher.hpp"

namespace brpsim {

// Runs a zone's balancing market: it collects bids, activates them, sets the imbalance prices and keeps the balance.
class SystemOperator {
 public:
  // Makes the zone, with all its parties and markets.
  SystemOperator(ZoneSetup setup, const ZoneModel& model, bool has_neighbours);

  void use(const Balancing& balancing);

  // In the order of a round.
  void collect_bids();
  void reveal_ladder();
  void find_undelivered_bids();
  [[nodiscard]] ZoneStep offer_to_neighbours(std::size_t lane, std::size_t step) const;
  void cover_undelivered_bids();
  void activate_and_price();
  void close_books();

  void exchange(const StateExchange& state);

  Zone zone;
  std::vector<BrpGroup*> brps;

 private:
  // The bids of `balancing` as they now are: one ladder for all lanes, or one for each.
  [[nodiscard]] std::span<const Ladder> standing_ladders() const;
  void take_out_sold_bids();
  void choose_ladders();
  void build_ladders();
  void refund();

  const Balancing* balancing_ = nullptr;
  bool has_neighbours_;
  const ZoneModel& model_;
  Meter meter_;
  Publisher publisher_;
  std::optional<Balance> balance_;
  ByLane<double> tso_balance_ = zone.metric("tso_balance");
  ByLane<double> surplus_ = zone.metric("operator_surplus");
  ByLane<double> refund_ = zone.metric("refund");

  std::optional<MovingLadder> moving_;
  bool has_moved_ = false;  // in this round
  bool has_sold_ = false;   // likewise
  std::vector<Ladder> unsold_;
  Bids bids_;
  std::vector<Ladder> ladders_;    // by lane, where parties bid
  std::vector<Bids> undelivered_;  // by lane
  // Without what its providers will not deliver. That is what other zones can count on.
  std::vector<std::optional<Ladder>> deliverable_;
  std::vector<double> imbalance_mwh_;
  std::vector<RefundRate> refund_rates_;
};

}  // namespace brpsim
