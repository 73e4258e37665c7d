#pragma once

#include <functional>
#include <memory>
#include <span>

#include "engine/parameters/spec.hpp"
#include "engine/state/state.hpp"
#include "markets/balancing/coupling.hpp"
#include "markets/settlement/trader_fine.hpp"

namespace brpsim {

struct Prices {
  double price_short = 0;  // what a short party pays per MWh
  double price_long = 0;   // what a long party is paid per MWh
};

inline Prices both_sides(double price) { return {price, price}; }

// A rule from what happened in a period to its imbalance prices.
class Design {
 public:
  virtual ~Design() = default;

  // Must not change what the design remembers: it is also asked about periods that did not happen.
  virtual void price(std::span<const Period> periods, std::span<Prices> prices) = 0;
  // Whether its prices stay the same for all imbalances that end on one step of the ladder. Saying so makes
  // `price_impact` much quicker.
  [[nodiscard]] virtual bool follows_steps() const { return false; }
  // Told what did happen, one period per lane.
  virtual void remember(std::span<const Period> /*periods*/) {}
  virtual void exchange(const StateExchange& /*state*/) {}
};

// A design without memory, from a function of one period. The function is inlined into the loop over periods.
template <class Rule>
std::unique_ptr<Design> design_from(Rule rule, bool follows_steps = false) {
  struct Memoryless final : Design {
    Rule rule;
    bool is_stepwise;
    Memoryless(Rule given, bool stepwise) : rule(std::move(given)), is_stepwise(stepwise) {}
    [[nodiscard]] bool follows_steps() const override { return is_stepwise; }
    void price(std::span<const Period> periods, std::span<Prices> prices) override {
      for (std::size_t i = 0; i < periods.size(); ++i) prices[i] = rule(periods[i]);
    }
  };
  return std::make_unique<Memoryless>(std::move(rule), follows_steps);
}

// The part of a party's imbalance that lies within a band is settled at prices of its own.
struct ToleranceBand {
  double mw = 0;
  double share = 0;    // of the party's size, added to that
  bool cliff = false;  // beyond the band, the whole imbalance loses those prices
  std::unique_ptr<Design> prices;
};

// All that a design decides.
struct Rulebook {
  enum class Refund { none, by_size, by_imbalance };

  std::unique_ptr<Design> prices;
  std::unique_ptr<Design> consumption = {};  // if consumption has an account of its own
  ToleranceBand band = {};
  Refund refund = Refund::none;  // of the operator's balance
  double settlement_hours = 0;   // 0: the whole round
  TraderFine trader_fine = {};
  bool negative_prices = true;  // in the day-ahead market
  double publication_delay_seconds = 0;
  bool delays_rounds = true;  // or only the steps that real-time strategies follow
  Cooperation cooperation = Cooperation::apart;

  // Most designs are just their prices.
  Rulebook(std::unique_ptr<Design> only_prices) : prices(std::move(only_prices)) {}
};

// What a design reads beyond the ladder's outcome and the day-ahead price.
enum class Need { intraday_price, reserves, steps, accounts };

struct DesignType {
  Spec declaration;  // a record named after the type, holding its parameters
  std::function<Rulebook(const Value& settings, std::size_t lanes)> make;
  std::string status = {};  // of a national rule: how far it is confirmed
  std::function<std::vector<Need>(const Value& settings)> needs = {};
  // Where and when a national rule held, as ISO dates. An empty one is open; `until` is the first day after.
  struct InForce {
    std::string market = {};
    std::string from = {};
    std::string until = {};
  } in_force = {};
};

inline auto always_needs(const std::vector<Need>& needs) {
  return [needs](const Value&) { return needs; };
}

}  // namespace brpsim
