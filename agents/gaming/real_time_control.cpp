#include "agents/gaming/real_time_control.hpp"

#include <algorithm>
#include <cmath>

#include "agents/assets/battery.hpp"

namespace brpsim {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

class RealTimeControl final : public Strategy {
 public:
  explicit RealTimeControl(const StrategySetup& setup)
      : Strategy(setup, std::max({setup.number("mw"), setup.keys.number_or("down_mw", 0), 1e-6})),
        up_mw_(setup.number("mw")),
        down_mw_(keys_.number_or("down_mw", up_mw_)),
        half_mwh_(keys_.number_or("mwh", unlimited) / 2),
        ramp_mw_(keys_.number_or("ramp_mw_per_min", unlimited) * 60 * step_hours_),
        battery_{up_mw_, down_mw_, -half_mwh_, half_mwh_, setup.number("efficiency"), 1},
        wear_(setup.number("wear")),
        restore_(std::isinf(half_mwh_) ? 0 : setup.number("restore")),
        follows_price_(keys_["signal"].text == "price"),
        threshold_(setup.number("threshold")),
        full_at_(setup.number("full_at")),
        units_(cells_.size()) {}

  void act(std::size_t step) override {
    const std::size_t now = static_cast<std::size_t>(zone_.round) * zone_.steps + step;
    const std::size_t delay = zone_.balancing.publication_delay_steps();
    // As locals, these stay in registers.
    const double hours = step_hours_, ramp_mw = ramp_mw_, wear = wear_;
    const Battery battery = battery_;
    double* const path_mw = &path_.at(step, 0);
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      const double response = response_to(surroundings_->publication.known_in(lane, now, delay));
      const double day_ahead = zone_.day_ahead_price[lane];
      for (std::size_t cell = lane, end = cells_.size(); cell < end; cell += cells_.width) {
        Unit& unit = units_[cell];
        const double pull = unit.intensity * response;
        const double wanted_mw = std::clamp(pull * (pull > 0 ? battery.up_mw : battery.down_mw),
                                            unit.off_schedule_mw - ramp_mw, unit.off_schedule_mw + ramp_mw);
        // A store that runs empty or full stops at once, whatever its ramp.
        const double most_mw = battery.most_output_mw(unit.above_half_mwh, hours);
        const double least_mw = -battery.most_intake_mw(unit.above_half_mwh, hours);
        const double output_mw = std::clamp(unit.scheduled_mw + wanted_mw, least_mw, most_mw);
        const double lost_mwh = battery.lost_mwh(output_mw, hours);
        unit.above_half_mwh -= output_mw * hours + lost_mwh;
        unit.spent += lost_mwh * day_ahead + wear * std::abs(output_mw) * hours;
        path_mw[cell] = unit.off_schedule_mw = output_mw - unit.scheduled_mw;
      }
    }
  }

  void exchange_own(const StateExchange& state) override {
    const auto field = [&](const char* name, double Unit::*member) {
      state.values(name, cells_.members,
                   [&](std::size_t i) -> double& { return units_[cells_.at(i, state.lane())].*member; });
    };
    field("above_half_mwh", &Unit::above_half_mwh);
    field("off_schedule_mw", &Unit::off_schedule_mw);
  }

 private:
  struct Unit {
    double above_half_mwh = 0;
    double off_schedule_mw = 0;
    double scheduled_mw = 0;
    double spent = 0;
    double intensity = 0;
  };

  // From -1, all the way down, to 1.
  [[nodiscard]] double response_to(const PublishedStep& published) const {
    const double for_up = follows_price_ ? published.long_spread : -published.imbalance_mw;
    const double for_down = follows_price_ ? -published.short_spread : published.imbalance_mw;
    const double signal = std::max(for_up, for_down);
    if (signal <= threshold_ + 1e-9) return 0;
    return (for_up >= for_down ? 1 : -1) * (signal < full_at_ ? signal / full_at_ : 1);
  }

  void plan() override {
    for (std::size_t cell = 0; Unit & unit : units_) {
      unit.intensity = Strategy::choice(cell++);
      unit.scheduled_mw = std::clamp(restore_ * unit.above_half_mwh / zone_.hours, -down_mw_, up_mw_);
      unit.spent = 0;
    }
  }

  void list_results(std::span<Earnings> earned, std::span<double> chosen) const override {
    for (std::size_t cell = 0; cell < earned.size(); ++cell) {
      earned[cell] = {.income = -units_[cell].spent, .outlay = units_[cell].spent + imbalance_value(cell)};
      chosen[cell] = units_[cell].intensity;
    }
  }

  double step_hours_ = zone_.hours / static_cast<double>(zone_.steps);
  double up_mw_;
  double down_mw_;
  double half_mwh_;
  double ramp_mw_;   // in one step
  Battery battery_;  // whose whole loss comes on the way in
  double wear_;
  double restore_;
  bool follows_price_;
  double threshold_;
  double full_at_;
  std::vector<Unit> units_;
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
