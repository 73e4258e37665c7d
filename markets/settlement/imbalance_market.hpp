#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

// What an imbalance of 1 MW costs over a period in each lane: (day-ahead price - imbalance price) * hours.
struct Tariff {
  LaneValues<double> when_short;
  LaneValues<double> when_long;
  double hours = 0;

  Tariff(std::size_t lanes, double period_hours) : when_short(lanes), when_long(lanes), hours(period_hours) {}
};

enum class Account { production, consumption };

// One settlement period of a round, in every lane.
struct SettledPeriod {
  // The prices of the production account, which is the only one in most designs, of the consumption account, and
  // within the tolerance band.
  enum Schedule : std::size_t { production, consumption, tolerated, schedules };

  std::vector<Period> periods;
  std::vector<Prices> prices[schedules];
  std::vector<Tariff> tariffs;
};

// A round's market conditions. The arrays are per lane.
struct RoundFacts {
  std::int64_t round = 0;
  const double* day_ahead_price = nullptr;
  const double* intraday_price = nullptr;
  const double* system_imbalance_mw = nullptr;
  const double* swings_mw = nullptr;         // [step][lane], around that mean; null if it stands still
  const Interchange* interchange = nullptr;  // [lane][step]; null for a zone on its own
};

// A party's imbalance in each settlement period and account, as cell arrays.
struct PartyImbalances {
  struct Part {
    std::size_t period = 0;
    Account account = Account::production;
    const double* mw = nullptr;
    double size_mw = 0;         // of the account
    double position_share = 1;  // how much of a change of position lands in it
  };
  std::vector<Part> parts;
  bool is_trader = false;
};

// A ladder and a design at work, in every lane of a batch. A round has one or more settlement periods, each of one or
// more steps.
class ImbalanceMarket {
 public:
  ImbalanceMarket(std::size_t lanes, double round_hours, std::size_t steps, const Value& design);

  void use_design(const Value& design);
  // One for all lanes, or one for each. They must outlive their use.
  void use_ladders(std::span<const Ladder> ladders) { ladders_ = ladders; }
  void use_rules(const BalancingRules& rules) { rules_ = rules; }

  // Activates the ladder and sets the prices.
  void clear(const RoundFacts& facts);
  // Ends the round. Until then, cost_if can be asked about it.
  void close();

  // What each cell would have paid had its imbalance, and so the system's, been `shift_mw` longer all round.
  void cost_if(Cells cells, const PartyImbalances& party, const double* shifts_mw, double* costs);
  // The round's periods and prices, had each lane's BRPs bought `sign * shifts_mw` more.
  void settle_shifted(std::span<const double> shifts_mw, double sign, std::vector<SettledPeriod>& shifted);

  // These need no clearing, only the round's ladders and its day-ahead and intraday prices.
  Prices indicative_prices(const RoundFacts& facts, std::size_t lane, double system_mw);
  Prices traders_break_even(const RoundFacts& facts, std::size_t lane);
  // At the round's prices, for a position held all round, with any fine.
  [[nodiscard]] double traders_cost(std::size_t lane, double mw) const;
  // Adds a party's fines to its cells' costs, with `shifts_mw` for imbalances that much longer.
  void add_fines(const PartyImbalances& party, const double* shifts_mw, std::size_t count, double* costs) const;

  // Trades count as consumption, where that has an account.
  [[nodiscard]] Account traders_account() const {
    return rulebook_.consumption ? Account::consumption : Account::production;
  }
  [[nodiscard]] std::size_t publication_delay_steps() const;
  [[nodiscard]] const Ladder& ladder_of(std::size_t lane) const { return ladders_[lane & (ladders_.size() - 1)]; }
  [[nodiscard]] std::span<const Ladder> ladders() const { return ladders_; }
  [[nodiscard]] bool has_ladder_per_lane() const { return ladders_.size() > 1; }
  [[nodiscard]] const BalancingRules& rules() const { return rules_; }
  [[nodiscard]] std::size_t lanes() const { return lanes_; }
  [[nodiscard]] const Rulebook& rulebook() const { return rulebook_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] const std::vector<SettledPeriod>& settled() const { return settled_; }
  // Whether a party's cost is just its imbalance times the tariff.
  [[nodiscard]] bool is_plain() const {
    return settled_.size() == 1 && !rulebook_.consumption && !rulebook_.band.prices;
  }
  // Of the production account, for an imbalance that lasts the whole round.
  [[nodiscard]] const Tariff& tariff() const {
    return settled_.size() == 1 ? settled_.front().tariffs.front() : round_tariff_;
  }

  void exchange(const StateExchange& state);

  double intraday_impact = 0;  // how far each MW of a longer position raises the intraday price

 private:
  [[nodiscard]] PeriodFacts facts_before_delivery(const RoundFacts& facts, std::size_t lane) const;
  [[nodiscard]] Design* design_of(std::size_t schedule) const;
  void shift_period(std::size_t index, std::size_t lane, double mw, Period& shifted) const;
  void describe_period(const RoundFacts& facts, std::size_t index);
  void set_prices(SettledPeriod& settled);

  std::size_t lanes_;
  double round_hours_;
  std::size_t steps_;
  std::span<const Ladder> ladders_;
  BalancingRules rules_;
  Rulebook rulebook_;
  std::vector<SettledPeriod> settled_;
  Tariff round_tariff_;
  std::vector<double> swings_mw_;  // [lane][step], around each settlement period's mean
  std::vector<double> previous_mw_;
  SettledPeriod other_;
};

}  // namespace brpsim
