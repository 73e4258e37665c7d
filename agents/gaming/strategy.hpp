// A strategy is a group of like parties that game the imbalance price. Each party chooses one number in each round,
// by any learning rule: a trader its coefficient, and the others an intensity from 0 (honest) to 1.
#pragma once

#include "agents/gaming/surroundings.hpp"
#include "agents/party/bidders.hpp"

namespace brpsim {

struct StrategySetup {
  Zone& zone;
  const Value& keys;
  std::shared_ptr<Surroundings> surroundings;

  [[nodiscard]] double number(std::string_view key) const { return keys[key].number; }
};

inline bool is_border_trade(const Value& keys) { return keys.has("coefficient"); }

class Strategy : public Party {
 public:
  // The audit sets a strategy at its full intensity beside the same party behaving.
  enum class Conduct { as_chosen, gaming, honest };

  // A party of size 0 is a trader.
  Strategy(const StrategySetup& setup, double size_mw);

  // Every strategy has planned before any acts.
  void close_gate() final;
  void react(std::size_t step) final;
  void settle() final;
  void learn() final;
  void exchange(const StateExchange& state) final { exchange_own(state.within("gaming/strategies/" + name())); }

  [[nodiscard]] const std::string& name() const { return keys_["name"].text; }

  Conduct conduct = Conduct::as_chosen;

 protected:
  // A party's money in a round, beside its imbalance cost.
  struct Earnings {
    double income = 0;    // with its imbalance valued at the day-ahead price
    double penalty = 0;   // paid to the operator
    double for_bids = 0;  // paid by the operator for activated energy
    double at_bids = 0;   // that energy at its bids' own prices
    double outlay = 0;    // for the energy that it delivers: fuel, wear, or a purchase
  };

  virtual void plan() {}
  virtual void act(std::size_t /*step*/) {}
  [[nodiscard]] virtual Earnings earnings(std::size_t cell) const { return {.outlay = imbalance_value(cell)}; }
  // At the prices that came about, for rules that judge other choices. Only traders are asked.
  [[nodiscard]] virtual double profit_if(std::size_t /*cell*/, double /*choice*/) const { return 0; }
  [[nodiscard]] virtual double capacity_mw() const { return size_mw_; }
  [[nodiscard]] virtual double choice(std::size_t cell) const;
  // Of every cell. A strategy with many members can do this without a call for each.
  virtual void list_results(std::span<Earnings> earned, std::span<double> chosen) const;
  virtual void exchange_own(const StateExchange& /*state*/) {}

  [[nodiscard]] double learned(std::size_t cell) const { return bidders_.choice(cell); }
  [[nodiscard]] double day_ahead_price(std::size_t cell) const { return zone_.day_ahead_price[cells_.lane(cell)]; }
  [[nodiscard]] double imbalance_value(std::size_t cell) const {
    return day_ahead_price(cell) * path_.mean_mw(cell) * zone_.hours;
  }

  Zone& zone_;
  const Value& keys_;
  std::shared_ptr<Surroundings> surroundings_;
  Bidders bidders_{zone_, name()};
  Cells cells_ = bidders_.cells();
  ImbalancePath path_{cells_, zone_.steps};

 private:
  double size_mw_;
  std::vector<Earnings> earnings_{cells_.size()};
  std::vector<double> choices_ = std::vector<double>(cells_.size());
  ByLane<double> charges_ = zone_.ledger.open(
      {name(), account::system_operator, "imbalance cost, fines and penalties", Payment::Invoice::strategies});
  ByLane<double> energy_ = zone_.ledger.open({account::imbalance_energy, name(), "imbalance at the day-ahead price"});
  ByLane<double> for_bids_ = zone_.ledger.open({account::balancing_energy, name(), "activated energy"});
  ByLane<double> outlay_ = zone_.ledger.open({name(), account::outside, "energy"});
  ByLane<double> all_charges_ = zone_.total("strategy_charges");
  ByLane<double> all_profit_ = zone_.total("strategy_profit");
  ByLane<double> system_cost_ = zone_.total("system_cost");
  ByLane<double> provider_surplus_ = zone_.total("provider_surplus");
  ByLane<double> all_trader_profit_ = size_mw_ == 0 ? zone_.total("trader_profit") : ByLane<double>();
  ByLane<double> mean_profit_ = zone_.metric("profit:" + name());
  ByLane<double> imbalance_mw_ = zone_.metric("imbalance_mw:" + name());
  ByLane<double> mean_choice_ = zone_.metric(bidders_.decision().settings().choice + ":" + name());
};

struct StrategyType {
  Spec declaration;  // a record named after the type, holding its parameters
  std::function<std::unique_ptr<Strategy>(const StrategySetup&)> make;
};

// The key of the strategies that choose an intensity.
Spec intensity_key(const std::string& meaning);

}  // namespace brpsim
