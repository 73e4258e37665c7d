#include <algorithm>
#include <cmath>

#include "scenarios/src/markets/markets.hpp"

namespace brpsim {
namespace {

int sign_changes(const Period& period) {
  int changes = 0;
  double last_mw = 0;
  for (std::size_t step = 0; step < period.steps(); ++step) {
    const double mw = period.imbalance_in(step);
    if (std::abs(mw) <= volume_tolerance_mw) continue;
    changes += static_cast<int>(mw * last_mw < 0);
    last_mw = mw;
  }
  return changes;
}

class SecurityCheck final : public Market {
 public:
  // Where `reserves` gives none, the ladder's volume stands for them.
  SecurityCheck(Zone& zone, const Value& reserves) : Market(Stage::settlement), zone_(zone) {
    if (reserves.has("up_mw")) up_mw_ = reserves["up_mw"].number;
    if (reserves.has("down_mw")) down_mw_ = reserves["down_mw"].number;
    // It counts steps, so it needs them even where nothing moves.
    if (zone.steps > 1) zone.imbalance.follow_steps();
  }

  void clear() override {
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      double exceeded = 0;
      double excess_mw = 0;
      double largest_mw = 0;
      double changes = 0;
      for (const SettledPeriod& settled : zone_.balancing.settled()) {
        const Period& period = settled.periods[lane];
        changes += sign_changes(period);
        for (std::size_t step = 0; step < period.steps(); ++step) {
          const double mw = period.left_to_ladder_in(step);
          const double beyond_mw = mw < 0 ? -mw - up_mw_.value_or(period.up().capacity_mw)
                                          : mw - down_mw_.value_or(period.down().capacity_mw);
          exceeded += static_cast<double>(beyond_mw > volume_tolerance_mw);
          excess_mw += beyond_mw > volume_tolerance_mw ? beyond_mw : 0;
          largest_mw = std::max(largest_mw, std::abs(period.imbalance_in(step)));
        }
      }
      exceeded_share_[lane] = exceeded / static_cast<double>(zone_.steps);
      excess_mw_[lane] = excess_mw / static_cast<double>(zone_.steps);
      largest_mw_[lane] = peak_mw_[lane] = largest_mw;
      sign_changes_[lane] = changes;
    }
  }

 private:
  Zone& zone_;
  std::optional<double> up_mw_;
  std::optional<double> down_mw_;
  ByLane<double> exceeded_share_ = zone_.metric("reserve_exceeded_share");
  ByLane<double> excess_mw_ = zone_.metric("reserve_excess_mw");
  ByLane<double> largest_mw_ = zone_.metric("largest_imbalance_mw");
  ByLane<double> peak_mw_ = zone_.metric("peak_imbalance_mw");
  ByLane<double> sign_changes_ = zone_.metric("sign_changes");
};

}  // namespace

void add_security(ZoneBuilder& builder) {
  const Value* reserves = builder.keys.find("security");
  if (reserves == nullptr && builder.keys.items_of("strategies").empty() && !builder.is_one_of_several()) return;
  builder.metric({"reserve_exceeded_share", "1", "Share of the time in which the imbalance exceeds the reserves"});
  builder.metric({"reserve_excess_mw", "MW", "By how much, as a mean over all the time", true});
  builder.metric({"largest_imbalance_mw", "MW", "Size of the imbalance in a round's worst step", true});
  builder.metric({"peak_imbalance_mw", "MW", "The highest of those in a replication, not their mean"});
  builder.metric({"sign_changes", "1", "Turns from short to long or back, within a round's settlement periods", true});
  builder.add<SecurityCheck>(reserves != nullptr ? *reserves : Value::record());
}

}  // namespace brpsim
