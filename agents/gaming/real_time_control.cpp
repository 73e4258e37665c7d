#include "agents/gaming/real_time_control.hpp"

#include <algorithm>
#include <limits>

#include "agents/gaming/real_time_units.hpp"

namespace brpsim {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

// Its whole loss comes on the way in.
Battery battery_of(const Value& keys) {
  const double half_mwh = keys.number_or("mwh", unlimited) / 2;
  return {.up_mw = keys["mw"].number,
          .down_mw = keys.number_or("down_mw", keys["mw"].number),
          .lowest_mwh = -half_mwh,
          .highest_mwh = half_mwh,
          .charge_efficiency = keys["efficiency"].number};
}

class RealTimeControl final : public Strategy {
 public:
  explicit RealTimeControl(const StrategySetup& setup)
      : Strategy(setup, std::max({setup.number("mw"), setup.keys.number_or("down_mw", 0), 1e-6})),
        units_{.cells = cells_,
               .battery = battery_of(keys_),
               .step_hours = step_hours_,
               .ramp_mw = keys_.number_or("ramp_mw_per_min", unlimited) * 60 * step_hours_,
               .wear = setup.number("wear")},
        restore_(keys_.has("mwh") ? setup.number("restore") : 0),
        follows_price_(keys_["signal"].text == "price"),
        threshold_(setup.number("threshold")),
        full_at_(setup.number("full_at")) {}

  void act(std::size_t step) override {
    const std::size_t now = static_cast<std::size_t>(zone_.round) * zone_.steps + step;
    const std::size_t delay = zone_.balancing.publication_delay_steps();
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      response_.set(lane, response_to(surroundings_->publication.known_in(lane, now, delay)));
      day_ahead_price_.set(lane, zone_.day_ahead_price[lane]);
    }
    units_.react(response_, day_ahead_price_);
    std::copy_n(units_.off_schedule_mw.begin(), cells_.size(), &path_.at(step, 0));
  }

  void exchange_own(const StateExchange& state) override {
    const auto field = [&](const char* name, Array<double>& values) {
      state.values(name, cells_.members, [&](std::size_t i) -> double& { return values[cells_.at(i, state.lane())]; });
    };
    field("above_half_mwh", units_.above_half_mwh);
    field("off_schedule_mw", units_.off_schedule_mw);
  }

 private:
  // From -1, all the way down, to 1.
  [[nodiscard]] double response_to(const PublishedStep& published) const {
    const double for_up = follows_price_ ? published.long_spread : -published.imbalance_mw;
    const double for_down = follows_price_ ? -published.short_spread : published.imbalance_mw;
    const double signal = std::max(for_up, for_down);
    if (signal <= threshold_ + 1e-9) return 0;
    return (for_up >= for_down ? 1 : -1) * (signal < full_at_ ? signal / full_at_ : 1);
  }

  void plan() override {
    for (std::size_t cell = 0, end = cells_.size(); cell < end; ++cell) units_.intensity[cell] = Strategy::choice(cell);
    units_.schedule(restore_, zone_.hours);
  }

  void list_results(std::span<Earnings> earned, std::span<double> chosen) const override {
    for (std::size_t cell = 0; cell < earned.size(); ++cell)
      earned[cell] = {.income = -units_.spent[cell], .outlay = units_.spent[cell] + imbalance_value(cell)};
    std::copy_n(units_.intensity.begin(), chosen.size(), chosen.begin());
  }

  double step_hours_ = zone_.hours / static_cast<double>(zone_.steps);
  RealTimeUnits units_;
  double restore_;
  bool follows_price_;
  double threshold_;
  double full_at_;
  LaneValues<double> response_{zone_.lanes};
  LaneValues<double> day_ahead_price_{zone_.lanes};
};

}  // namespace

StrategyType real_time_strategy() {
  using namespace spec;
  const std::string signal_unit = "MW, or money/MWh from day-ahead";
  return {
      record("real_time", "Batteries or flexible loads that react within the period to what the operator publishes",
             {number("mw", "How far each can raise its output or cut its load").in("MW").at_least(0),
              number("down_mw", "And the other way; the same if left out").in("MW").at_least(0).optional(),
              number("mwh", "Its store, which starts half full; no limit if left out").in("MWh").above(0).optional(),
              number("ramp_mw_per_min", "How fast its reaction changes; at once if left out")
                  .in("MW/min")
                  .above(0)
                  .optional(),
              number("efficiency", "Of a round trip").above(0).at_most(1).or_default(1),
              number("wear", "The cost of each MWh moved").in("money/MWh").at_least(0).or_default(0),
              number("restore", "The share of the way to half full that it trades in each round")
                  .between(0, 1)
                  .or_default(0.1),
              choice("signal", "What it follows", {"imbalance", "price"}).or_default("price"),
              number("threshold", "It ignores a signal up to this").in(signal_unit).at_least(0).or_default(0),
              number("full_at", "Below this, it reacts in proportion").in(signal_unit).at_least(0).or_default(0),
              intensity_key("The share of its power that reacts")}),
      [](const StrategySetup& setup) { return std::make_unique<RealTimeControl>(setup); }};
}

}  // namespace brpsim
