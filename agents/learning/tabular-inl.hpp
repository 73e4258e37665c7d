// What every rule over a list of options shares: it keeps a weight per option, and picks in proportion to it.
#if defined(BRPSIM_TABULAR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRPSIM_TABULAR_INL
#undef BRPSIM_TABULAR_INL
#else
#define BRPSIM_TABULAR_INL
#endif

#include "agents/learning/learner.hpp"
#include "engine/random/stream.hpp"
#include "engine/simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

class TabularLearner : public Learner {
 public:
  explicit TabularLearner(const LearnerSetup& setup)
      : cells_(setup.cells),
        options_(setup.options),
        weights_(cells_, options_.size(), 1),
        total_weight_(cells_.array(static_cast<float>(options_.size()))),
        chosen_(cells_.array<std::int32_t>()),
        positions_(cells_.array<double>()),
        uniforms_(setup.batch, "choice/" + setup.name, cells_.members, Distribution::uniform()) {}

  const double* choose(const Situation& situation) override {
    const float* uniforms = uniforms_.draws(situation.round);
    const std::size_t count = options_.size();
    const std::size_t end = cells_.padded();
    for (std::size_t cell = 0; cell < end; cell += float_lanes) {
      const Row weights(weights_, cell);
      const Floats threshold = load(uniforms + cell) * load(&total_weight_[cell]);
      Floats running = all(0.0F);
      Ints passed = all(0);
      for (std::size_t k = 0; k + 1 < count; ++k) {
        running = running + weights[k];
        passed = passed - hn::BitCast(IntTag(), hn::VecFromMask(FloatTag(), running < threshold));
      }
      store(&chosen_[cell], passed);
    }
    // In double, so that an option of 0.01 on 1,000 MW is 10 MW to the ladder's tolerance.
    for (std::size_t cell = 0; cell < end; ++cell) positions_[cell] = options_[chosen_[cell]];
    return positions_.data();
  }

  void policy(std::size_t lane, std::span<double> probabilities) const override {
    std::ranges::fill(probabilities, 0);
    for (std::size_t member = 0; member < cells_.members; ++member) {
      const std::size_t cell = cells_.at(member, lane);
      const double scale = 1 / (static_cast<double>(total_weight_[cell]) * static_cast<double>(cells_.members));
      for (std::size_t k = 0; k < options_.size(); ++k) probabilities[k] += scale * *weights_.at(cell, k);
    }
  }

  void exchange(const StateExchange& state) override {
    state.table("weights", weights_, cells_);
    state.cells("total_weight", total_weight_, cells_);
  }

 protected:
  Cells cells_;
  std::vector<double> options_;
  Table weights_;
  Array<float> total_weight_;
  Array<std::int32_t> chosen_;

 private:
  Array<double> positions_;
  RandomStream uniforms_;
};

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
