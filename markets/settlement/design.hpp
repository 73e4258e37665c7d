#pragma once

#include <functional>
#include <memory>
#include <span>

#include "engine/parameters/spec.hpp"
#include "engine/state/state.hpp"
#include "markets/balancing/period.hpp"

namespace brpsim {

struct Prices {
  double price_short = 0;  // what a short party pays per MWh
  double price_long = 0;   // what a long party is paid per MWh
};

// A rule from what happened in a period to its imbalance prices.
class Design {
 public:
  virtual ~Design() = default;

  // Must not change what the design remembers: it is also asked about periods that did not happen.
  virtual void price(std::span<const Period> periods, std::span<Prices> prices) = 0;
  // Told what did happen, one period per lane.
  virtual void remember(std::span<const Period> /*periods*/) {}
  virtual void exchange(const StateExchange& /*state*/) {}
};

struct DesignType {
  Spec declaration;  // a record named after the type, holding its parameters
  std::function<std::unique_ptr<Design>(const Value& settings, std::size_t lanes)> make;
};

// A design without memory, from a function of one period. The function is inlined into the loop over periods.
template <class Rule>
std::unique_ptr<Design> design_from(Rule rule) {
  struct Memoryless final : Design {
    Rule rule;
    explicit Memoryless(Rule given) : rule(std::move(given)) {}
    void price(std::span<const Period> periods, std::span<Prices> prices) override {
      for (std::size_t i = 0; i < periods.size(); ++i) prices[i] = rule(periods[i]);
    }
  };
  return std::make_unique<Memoryless>(std::move(rule));
}

}  // namespace brpsim
