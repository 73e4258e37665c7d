// A strategy is a group of like parties that game the imbalance price. Each party chooses one number in each round,
// by any learning rule: a trader its coefficient, and the others an intensity from 0 (honest) to 1.
#pragma once

#include "agents/gaming/arena.hpp"
#include "agents/wholesale/bidders.hpp"

namespace brpsim {

struct StrategySettings {
  // The audit sets the strategy at its full intensity beside the same party behaving.
  enum class Conduct { as_chosen, gaming, honest };

  BidderSettings parties;
  Value keys;
  Conduct conduct = Conduct::as_chosen;
};

struct StrategySetup {
  const Batch& batch;
  const StrategySettings& settings;
  Arena& arena;

  [[nodiscard]] double number(std::string_view key) const { return settings.keys[key].number; }
};

class Strategy {
 public:
  // A party of size 0 is a trader.
  Strategy(const StrategySetup& setup, double size_mw);
  virtual ~Strategy() = default;

  // The stages of a round, in order. Every strategy has planned before any acts.
  void close_gate(const Situation& situation);
  virtual void act(std::size_t /*step*/) {}
  virtual void list_undelivered(std::size_t /*lane*/, Bids& /*bids*/) const {}
  // `system_mw` is what the ladder is activated for.
  virtual void answer_activation(std::size_t /*step*/, std::size_t /*lane*/, double /*system_mw*/) {}
  void settle();
  void learn();

  [[nodiscard]] bool is_trader() const { return size_mw_ == 0; }
  [[nodiscard]] const ImbalancePath& path() const { return path_; }
  // Sums over the group, once the round is settled.
  struct Totals {
    double profit = 0;
    double charges = 0;  // imbalance costs, fines and penalties
    double imbalance_mw = 0;
    double choice = 0;
  };
  [[nodiscard]] Totals totals(std::size_t lane) const;

  virtual void exchange(const StateExchange& state);

 protected:
  // Money beside the imbalance cost, with energy valued at the day-ahead price.
  struct Earnings {
    double income = 0;
    double penalty = 0;  // paid to the operator
  };

  virtual void plan() = 0;
  [[nodiscard]] virtual Earnings earnings(std::size_t /*cell*/) const { return {}; }
  // At the prices that came about, for rules that judge other choices. Only traders are asked.
  [[nodiscard]] virtual double profit_if(std::size_t /*cell*/, double /*choice*/) const { return 0; }
  [[nodiscard]] virtual double capacity_mw() const { return size_mw_; }
  [[nodiscard]] virtual double choice(std::size_t cell) const;

  [[nodiscard]] double learned(std::size_t cell) const { return learners_[hour_].choice(cell); }
  [[nodiscard]] double day_ahead_price(std::size_t cell) const {
    return arena_.round.day_ahead_price[cells_.lane(cell)];
  }

  const StrategySettings& settings_;
  Arena& arena_;
  Cells cells_;
  ImbalancePath path_;

 private:
  double size_mw_;
  std::vector<Bidders> learners_;  // one, or one for each hour of the day
  std::size_t hour_ = 0;
  std::vector<double> charges_;
  std::vector<double> profits_;
};

struct StrategyType {
  Spec declaration;  // a record named after the type, holding its parameters
  std::function<std::unique_ptr<Strategy>(const StrategySetup&)> make;
};

// The key of the strategies that choose an intensity.
Spec intensity_key(const std::string& meaning);

}  // namespace brpsim
