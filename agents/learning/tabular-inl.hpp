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

// Calls `body` with the count as a compile-time constant if it is small, so that loops over options unroll and
// their values stay in registers.
template <std::size_t Largest = 13, class Body>
HWY_INLINE void with_count(std::size_t count, const Body& body) {
  if constexpr (Largest < 2) {
    body(count);
  } else if (count == Largest) {
    body(std::integral_constant<std::size_t, Largest>());
  } else {
    with_count<Largest - 1>(count, body);
  }
}

class TabularLearner : public Learner {
 public:
  explicit TabularLearner(const LearnerSetup& setup)
      : cells_(setup.cells),
        options_(setup.options),
        weights_(cells_, options_.size(), 1),
        chosen_(cells_.array<std::int32_t>()),
        positions_(cells_.array<double>()),
        uniforms_(setup.batch, "choice/" + setup.name, cells_.members, Distribution::uniform()) {}

  const double* choose(const Situation& situation) override {
    const float* uniforms = uniforms_.draws(situation.round);
    if (!pick(uniforms)) {
      bring_weights_into_range();
      pick(uniforms);
    }
    // In double, so that an option of 0.01 on 1,000 MW is 10 MW to the ladder's tolerance.
    const double* options = options_.data();
    const std::size_t end = positions_.size();
#pragma GCC unroll 8
    for (std::size_t cell = 0; cell < end; ++cell) positions_[cell] = options[chosen_[cell]];
    return positions_.data();
  }

  void policy(std::size_t lane, std::span<double> probabilities) override {
    if (lane == 0) bring_weights_into_range();
    std::ranges::fill(probabilities, 0);
    for (std::size_t member = 0; member < cells_.members; ++member) {
      const float* weights = weights_.at(cells_.at(member, lane));
      double total = 0;
      for (std::size_t k = 0; k < options_.size(); ++k) total += weights[k * tile_size];
      const double scale = 1 / (total * static_cast<double>(cells_.members));
      for (std::size_t k = 0; k < options_.size(); ++k) probabilities[k] += scale * weights[k * tile_size];
    }
  }

  void exchange(const StateExchange& state) override { state.table("weights", weights_, cells_); }

 protected:
  // Must give these cells the same probabilities from weights that add up to about 1.
  virtual void rescale(std::size_t cell, Mask which) = 0;

  Cells cells_;
  std::vector<double> options_;
  CellTable weights_;
  Array<std::int32_t> chosen_;

 private:
  static HWY_INLINE Mask out_of_range(Floats total) { return hn::Or(total<1e-10F, total> 1e20F); }

  // False if some cell's weights have drifted too far for floats.
  bool pick(const float* uniforms) {
    Mask drifted = all(1.0F) < 0.0F;
    with_count(options_.size(), [&](auto given) HWY_ATTR {
      const std::size_t count = given;
      const std::size_t end = cells_.padded();
      std::int32_t* const chosen = chosen_.data();
      Mask seen = drifted;
      const Rows rows(weights_, count);
      for (std::size_t cell = 0; cell < end; cell += float_lanes) {
        const Row weights = rows[cell];
        Floats total = weights[0];
#pragma GCC unroll 16
        for (std::size_t k = 1; k < count; ++k) total = total + weights[k];
        seen = hn::Or(seen, out_of_range(total));
        const Floats threshold = load(uniforms + cell) * total;
        Floats running = weights[0];
        Ints passed = all(0);
#pragma GCC unroll 16
        for (std::size_t k = 1; k < count; ++k) {
          passed = passed - hn::BitCast(IntTag(), hn::VecFromMask(FloatTag(), running < threshold));
          running = running + weights[k];
        }
        store(chosen + cell, passed);
      }
      drifted = seen;
    });
    return !any(drifted);
  }

  void bring_weights_into_range() {
    for (std::size_t cell = 0; cell < cells_.padded(); cell += float_lanes) {
      const Row weights = Rows(weights_)[cell];
      Floats total = weights[0];
      for (std::size_t k = 1; k < options_.size(); ++k) total = total + weights[k];
      if (any(out_of_range(total))) rescale(cell, out_of_range(total));
    }
  }

  Array<double> positions_;
  RandomStream uniforms_;
};

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
