// brpsim with one more design, learner, market and kind of party.
#include <algorithm>
#include <brpsim.hpp>

#include "shedding.hpp"

namespace {

using namespace brpsim;

DesignType collar_design() {
  return {spec::record("collar", "One price: the marginal one, kept within a distance of the day-ahead price",
                       {spec::number("width", "That distance").in("money/MWh").at_least(0)}),
          [](const Value& settings, std::size_t /*lanes*/) {
            return design_from([width = settings["width"].number](const Period& period) {
              const double price =
                  std::clamp(period.marginal_price, period.day_ahead_price - width, period.day_ahead_price + width);
              return Prices{price, price};
            });
          }};
}

// A cell is one BRP in one replication.
class Stepper final : public Learner {
 public:
  explicit Stepper(const LearnerSetup& setup)
      : cells_(setup.cells), step_(setup.settings["step"].number), positions_(cells_.array<double>()) {}

  const double* choose(const Situation& /*situation*/) override { return positions_.data(); }

  void learn(const Feedback& feedback) override {
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const double cost_of_surplus = feedback.cost_rate[cell] * feedback.imbalance_mw[cell];
      if (cost_of_surplus < 0) positions_[cell] += step_;
      if (cost_of_surplus > 0) positions_[cell] -= step_;
    }
  }

  void exchange(const StateExchange& state) override { state.cells("positions", positions_, cells_); }

 private:
  Cells cells_;
  double step_;
  Array<double> positions_;
};

LearnerType stepper_learner() {
  return {spec::record("stepper", "Steps toward the side of its last imbalance if that paid, and away if it cost",
                       {spec::number("step", "The size of a step").in("fraction of size").above(0).or_default(0.001)}),
          LearnerType::Options::unused, [](const LearnerSetup& setup) { return std::make_unique<Stepper>(setup); }};
}

}  // namespace

int main(int argc, char** argv) {
  brpsim::register_design(collar_design());
  brpsim::register_learner(stepper_learner());
  register_shedding();
  return brpsim::run_command_line(argc, argv);
}
