#include "agents/learning/risk.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/learning/risk.cpp"
#include <hwy/foreach_target.h>

#include "agents/learning/formulas-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

void feel_on(float aversion, const float* costs, float* means, float* counts, std::size_t size, float* felt) {
  constexpr float longest_memory = 200;
  for (std::size_t i = 0; i < size; i += float_lanes) {
    const Floats cost = load(costs + i);
    const Floats count = hn::Min(load(counts + i) + 1.0F, all(longest_memory));
    const Floats before = load(means + i);
    const Floats after = flushed(before + (cost - before) / count);
    store(counts + i, count);
    store(means + i, after);
    // Welford's product, which is unbiased from the second cost on.
    store(felt + i, cost + hn::Min((aversion / 2) * (cost - before) * (cost - after), all(1e18F)));
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(feel_on);

RiskAttitude::RiskAttitude(const LearnerSetup& setup, std::size_t columns)
    : cells_(setup.cells), aversion_(setup.parameter("risk_aversion")) {
  if (aversion_ == 0) return;
  means_ = counts_ = CellTable(cells_, columns);
  felt_ = chosen_mean_ = chosen_count_ = cells_.array<float>();
}

const float* RiskAttitude::felt(const float* costs, const std::int32_t* chosen) {
  if (aversion_ == 0) return costs;
  means_.gather(chosen, chosen_mean_.data());
  counts_.gather(chosen, chosen_count_.data());
  HWY_DYNAMIC_DISPATCH(feel_on)
  (aversion_, costs, chosen_mean_.data(), chosen_count_.data(), felt_.size(), felt_.data());
  means_.scatter(chosen, chosen_mean_.data());
  counts_.scatter(chosen, chosen_count_.data());
  return felt_.data();
}

void RiskAttitude::feel_all(CellTable& costs) {
  if (aversion_ == 0) return;
  const std::size_t size = cells_.padded() * costs.columns();
  HWY_DYNAMIC_DISPATCH(feel_on)(aversion_, costs.at(0), means_.at(0), counts_.at(0), size, costs.at(0));
}

void RiskAttitude::exchange(const StateExchange& state) {
  if (aversion_ == 0) return;
  state.table("risk_means", means_, cells_);
  state.table("risk_counts", counts_, cells_);
}

}  // namespace brpsim
#endif
