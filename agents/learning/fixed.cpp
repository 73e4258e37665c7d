#include "agents/learning/fixed.hpp"

namespace brpsim {
namespace {

class Fixed final : public Learner {
 public:
  explicit Fixed(const LearnerSetup& setup) : positions_(setup.cells.array(setup.settings["position"].number)) {}

  const double* choose(const Situation& /*situation*/) override { return positions_.data(); }
  void learn(const Feedback& /*feedback*/) override {}
  void exchange(const StateExchange& /*state*/) override {}

 private:
  Array<double> positions_;
};

}  // namespace

LearnerType fixed_learner() {
  return {spec::record("fixed", "Holds one position and never learns",
                       {spec::number("position", "The intentional imbalance").in("fraction of size").or_default(0)}),
          LearnerType::Options::unused, [](const LearnerSetup& setup) { return std::make_unique<Fixed>(setup); },
          LearnerType::Observation::none};
}

}  // namespace brpsim
