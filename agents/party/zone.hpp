// One balancing zone across a batch: its parties and markets, and all that they share. They look up their metrics,
// signals and decisions by name when they are made, and keep the views that they get.
#pragma once

#include <array>

#include "agents/party/decision.hpp"
#include "agents/party/ledger.hpp"
#include "agents/party/party.hpp"
#include "agents/party/system_imbalance.hpp"

namespace brpsim {

struct ZoneSetup {
  Batch batch;  // with the zone's own seed
  const RoundClock& clock;
  std::size_t steps;
  std::size_t most_periods;
  const Value& design;
  const std::vector<DecisionSettings>& decisions;
  std::map<std::string, ByLane<double>> metrics;
  bool follows_the_day;  // some input depends on the time of day
  class Zone* first;     // null for the first zone itself
};

// What an intraday book takes out of the standing bids.
struct LadderSales {
  std::span<const Ladder> standing;                         // one for all lanes, or one for each
  std::vector<std::array<std::vector<double>, 2>> sold_mw;  // by lane, direction and step; empty without a book
};

class Zone {
 public:
  explicit Zone(ZoneSetup setup);
  Zone(const Zone&) = delete;
  Zone& operator=(const Zone&) = delete;

  // Makes a party or a market from `(zone, settings...)`.
  template <class Part, class... Settings>
  Part& add(Settings&&... settings) {
    auto part = std::make_unique<Part>(*this, std::forward<Settings>(settings)...);
    Part& made = *part;
    if constexpr (std::is_base_of_v<Party, Part>) {
      parties.push_back(std::move(part));
    } else {
      markets_in(made.stage).push_back(std::move(part));
    }
    return made;
  }
  // The parties of one kind that have been made so far.
  template <class Kind>
  [[nodiscard]] std::vector<Kind*> all() const {
    std::vector<Kind*> found;
    for (const auto& party : parties) {
      if (auto* of_kind = dynamic_cast<Kind*>(party.get())) found.push_back(of_kind);
    }
    return found;
  }
  std::vector<std::unique_ptr<Market>>& markets_in(Stage stage) { return markets_.at(static_cast<std::size_t>(stage)); }

  // Where this round's value of a declared metric goes, such as "brp_cost" or "wind/position".
  [[nodiscard]] ByLane<double> metric(const std::string& label) const;
  // The same for one that several parties add to. It starts each round at 0.
  ByLane<double> total(const std::string& label);
  // Likewise a payment that is added to, and not set.
  ByLane<double> running_payment(Payment payment) { return totals_.emplace_back(ledger.open(std::move(payment))); }
  Decision& decision(const std::string& party);

  void start_round(std::int64_t next);
  [[nodiscard]] Situation situation() const;
  [[nodiscard]] double intraday_premium(std::size_t lane) const { return intraday_price[lane] - day_ahead_price[lane]; }
  // As far as they are known.
  [[nodiscard]] RoundFacts facts() const;
  void exchange(const StateExchange& state);

  const Batch batch;
  const RoundClock& clock;
  const std::size_t lanes;
  const std::size_t steps;
  const std::size_t most_periods;  // settlement periods in a round, under any of the run's designs
  const double hours;              // of a round
  Zone& first;
  std::int64_t round = 0;
  std::size_t step = 0;
  std::int64_t last_reform = 0;  // the round in which the design or the ladder was last replaced

  Signals signals;
  const ByLane<const double> day_ahead_price;  // the latest
  const ByLane<const double> intraday_price;   // likewise
  Ledger ledger;
  SystemImbalance imbalance;
  ImbalanceMarket balancing;
  std::deque<Decision> decisions;
  std::vector<std::unique_ptr<Party>> parties;
  // A party joins these lists when it is made, so that a zone with none of them does none of that work.
  std::vector<Party*> balancing_bidders;
  std::vector<Party*> real_time_parties;
  LadderSales ladder_sales;
  // A supply curve is cut into bids where the need falls, so its ladder is built again once the need is known.
  bool has_supply_curve = false;
  bool need_is_known = false;

 private:
  std::map<std::string, ByLane<double>> metrics_;
  std::vector<ByLane<double>> totals_;
  ByLane<const double> published_imbalance_mw_;
  ByLane<const double> published_spread_;
  ByLane<const double> up_spread_ = signals.latest("up_spread");
  ByLane<const double> down_spread_ = signals.latest("down_spread");
  bool follows_the_day_;
  std::array<std::vector<std::unique_ptr<Market>>, static_cast<std::size_t>(Stage::settlement) + 1> markets_;
};

}  // namespace brpsim
