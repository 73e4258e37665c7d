#include "agents/gaming/boundary_ramp.hpp"

#include <algorithm>

namespace brpsim {
namespace {

// A ramp of this length is centred on a boundary. Between two distances from it, this is the mean share of the change
// that is still open. All are in rounds.
double open_share(double length, double nearer, double further) {
  const auto area = [length](double distance) {
    const double reach = std::min(distance, length / 2);
    return reach > 0 ? reach / 2 - reach * reach / (2 * length) : 0;
  };
  return (area(further) - area(nearer)) / (further - nearer);
}

class BoundaryRamp final : public Strategy {
 public:
  BoundaryRamp(const StrategySetup& setup, std::vector<double> schedule_mw)
      : Strategy(setup, std::max(std::ranges::max(schedule_mw), 1e-6)), schedule_mw_(std::move(schedule_mw)) {}

 private:
  [[nodiscard]] double block_mw(std::int64_t round) const {
    return schedule_mw_[zone_.clock.part_of_day(round, schedule_mw_.size())];
  }

  void plan() override {
    const std::int64_t round = zone_.round;
    const double earlier_mw = block_mw(round - 1) - block_mw(round);
    const double later_mw = block_mw(round + 1) - block_mw(round);
    const std::size_t steps = zone_.steps;
    for (std::size_t step = 0; step < steps; ++step) {
      const double from = static_cast<double>(step) / static_cast<double>(steps);
      const double to = static_cast<double>(step + 1) / static_cast<double>(steps);
      const auto off_block_mw = [&](double length) {
        return earlier_mw * open_share(length, from, to) + later_mw * open_share(length, 1 - to, 1 - from);
      };
      for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
        path_.at(step, cell) = off_block_mw(1 - choice(cell));
        surroundings_->served_load.at(step, cells_.lane(cell)) -= off_block_mw(1);
      }
    }
  }

  std::vector<double> schedule_mw_;
};

}  // namespace

StrategyType boundary_ramp_strategy() {
  using namespace spec;
  return {
      record("boundary_ramp", "Plants that jump at the period boundary, while the load that they serve moves smoothly",
             {list("schedule_mw", "Each one's sales, in equal parts of the local day", number().at_least(0))
                  .in("MW")
                  .between(2, 1440),
              intensity_key("How abrupt the ramp is: it lasts 1 less this, in rounds")}),
      [](const StrategySetup& setup) {
        return std::make_unique<BoundaryRamp>(setup, setup.keys["schedule_mw"].numbers());
      }};
}

}  // namespace brpsim
