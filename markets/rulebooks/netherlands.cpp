#include "markets/rulebooks/netherlands.hpp"

#include <cmath>

namespace brpsim {
namespace {

class Netherlands final : public Design {
 public:
  Netherlands(const Value& settings, std::size_t lanes) : lanes_(lanes, {settings["component"].number}) {
    if (const Value* reset = settings.find("reset")) {
      reset_hours_ = (*reset)["every"].number / 3600;
      target_mw_ = (*reset)["target_mw"].number;
      step_ = (*reset)["step"].number;
    }
  }

  void price(std::span<const Period> periods, std::span<Prices> prices) override {
    for (std::size_t i = 0; i < periods.size(); ++i) {
      const Period& period = periods[i];
      const double mid = period.mid_price();
      const double one_price[] = {period.down().price, mid, period.up().price};
      const Prices plain = period.regulation_state == 2
                               ? Prices{std::max(period.up().price, mid), std::min(period.down().price, mid)}
                               : both_sides(one_price[period.regulation_state + 1]);
      const double component = lanes_[period.lane].component;
      prices[i] = {plain.price_short + component, plain.price_long - component};
    }
  }

  void remember(std::span<const Period> periods) override {
    if (reset_hours_ == 0) return;
    for (const Period& period : periods) {
      Memory& memory = lanes_[period.lane];
      memory.imbalance_mwh += std::abs(period.system_imbalance_mw) * period.hours;
      memory.hours += period.hours;
      if (memory.hours < reset_hours_ - 1e-6) continue;
      memory = {std::max(0.0, memory.component + (memory.imbalance_mwh > target_mw_ * memory.hours ? step_ : -step_))};
    }
  }

  void exchange(const StateExchange& state) override {
    Memory& memory = lanes_[state.lane()];
    state.value("component", memory.component);
    state.value("imbalance_mwh", memory.imbalance_mwh);
    state.value("hours", memory.hours);
  }

 private:
  struct Memory {
    double component = 0;
    double imbalance_mwh = 0;
    double hours = 0;
  };

  std::vector<Memory> lanes_;
  double reset_hours_ = 0;
  double target_mw_ = 0;
  double step_ = 0;
};

}  // namespace

DesignType netherlands_design() {
  using namespace spec;
  return {
      record(
          "netherlands", "One price by the regulation state, or two when regulation went both ways",
          {number("component", "The former incentive component, at the start")
               .in("money/MWh")
               .at_least(0)
               .or_default(0),
           record("reset", "Raises the component after a bad stretch, and lowers it after a good one",
                  {number("target_mw", "The mean absolute imbalance above which a stretch is bad").in("MW").at_least(0),
                   number("step", "How far it moves").in("money/MWh").at_least(0).or_default(1),
                   duration("every", "The length of a stretch").or_default("7d")})
               .optional()}),
      [](const Value& settings, std::size_t lanes) { return Rulebook(std::make_unique<Netherlands>(settings, lanes)); },
      "Checked against published prices. That the mid price is the mean of the best bids is unconfirmed. The incentive "
      "component is documented; its reset rule is a parameter",
      always_needs({Need::steps})};
}

}  // namespace brpsim
