// Pieces that the learning rules' formulas share, for one vector of cells.
#if defined(BRPSIM_FORMULAS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BRPSIM_FORMULAS_INL
#undef BRPSIM_FORMULAS_INL
#else
#define BRPSIM_FORMULAS_INL
#endif

#include "engine/simd/exponentials.hpp"
#include "engine/simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Keeps a divisor above zero when every cost so far was the same.
constexpr float tiny = 1e-20F;

// Values that decay are cut off before they become subnormal, which is slow.
HWY_INLINE Floats flushed(Floats values) { return only_if(hn::Abs(values) > 1e-30F, values); }

// Moves a running mean toward a value, and returns it.
HWY_INLINE Floats track(float* mean, Floats value, float step) {
  const Floats moved = flushed(load(mean) + step * (value - load(mean)));
  store(mean, moved);
  return moved;
}

HWY_INLINE Floats lowest(Row values, std::size_t count) {
  Floats least = values[0];
  for (std::size_t k = 1; k < count; ++k) least = hn::Min(least, values[k]);
  return least;
}

HWY_INLINE Floats total_of(Row values, std::size_t count) {
  Floats total = values[0];
  for (std::size_t k = 1; k < count; ++k) total = total + values[k];
  return total;
}

// Weights that are too large or too small to sample from in floats.
HWY_INLINE Mask out_of_range(Floats total_weight) { return hn::Or(total_weight<1e-10F, total_weight> 1e20F); }

// The cheapest options share 1 - epsilon, and all share epsilon. The two rows may be the same.
HWY_INLINE void weigh_greedily(Row weights, Row costs, std::size_t count, float epsilon) {
  const Floats cheapest = lowest(costs, count);
  Floats ties = all(0.0F);
  for (std::size_t k = 0; k < count; ++k) ties = ties + only_if(costs[k] == cheapest, all(1.0F));
  const Floats exploring = all(epsilon / static_cast<float>(count));
  const Floats greedy = exploring + (1 - epsilon) / ties;
  for (std::size_t k = 0; k < count; ++k) weights.set(k, select(costs[k] == cheapest, greedy, exploring));
}

// The running mean and mean absolute deviation of a cost, which make a rule independent of the price level. A spike
// leaves the deviation far sooner than it would leave a variance.
class CostScale {
 public:
  static constexpr float recency = 0.005F;

  explicit CostScale(Cells cells) : cells_(cells), mean_(cells.array<float>()), deviation_(mean_) {}

  // Takes in a cost, and returns how many deviations it lies above the earlier mean.
  HWY_INLINE Floats surprise(std::size_t cell, Floats cost, float step) {
    const Floats excess = step == 1 ? all(0.0F) : cost - load(&mean_[cell]);
    track(&mean_[cell], cost, step);
    return excess / (track(&deviation_[cell], hn::Abs(excess), step) + tiny);
  }
  [[nodiscard]] HWY_INLINE Floats deviation(std::size_t cell) const { return load(&deviation_[cell]) + tiny; }

  template <class Exchange>
  void exchange(const Exchange& state) {
    state.cells("mean_cost", mean_, cells_);
    state.cells("cost_deviation", deviation_, cells_);
  }

 private:
  Cells cells_;
  Array<float> mean_;
  Array<float> deviation_;
};

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
