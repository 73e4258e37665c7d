// One BRP's battery, shiftable load or curtailable plant: what it can do, and at which price that pays.
#pragma once

#include <limits>

#include "agents/assets/stored_value.hpp"

namespace brpsim {

struct FlexibilitySettings {
  Battery battery;                                             // less what is sold as reserve
  bool has_store = true;                                       // otherwise it can only give up output
  double wear = 0;                                             // for each MWh moved
  double subsidy = 0;                                          // lost with each MWh that is curtailed
  double daily_mwh = std::numeric_limits<double>::infinity();  // that it may discharge
};

// Output is against doing nothing, and positive when it feeds in more.
class Flexibility {
 public:
  // The settings must outlive it. A store starts half full, or empty.
  explicit Flexibility(const FlexibilitySettings& settings, bool starts_empty = false);

  // `available` is the share of a curtailable plant's power that the weather gives.
  void open_round(double price, std::optional<std::size_t> hour, bool is_new_day, double available = 1);

  [[nodiscard]] double most_mw(double hours) const;
  [[nodiscard]] double least_mw(double hours) const;
  // The price above which a little more than this output pays.
  [[nodiscard]] double break_even(double output_mw, double hours) const;
  // Where the break-even price meets a price that falls by `slope` for each MW, and `half_spread` is paid either way.
  [[nodiscard]] double best_output(double price, double slope, double half_spread, double hours) const;
  // Wear, lost subsidy, and the worth of the stored energy that goes.
  [[nodiscard]] double whole_cost(double output_mw, double hours) const;

  [[nodiscard]] double wear_of(double output_mw, double hours) const;
  [[nodiscard]] double subsidy_lost(double output_mw, double hours) const;
  void run(double output_mw, double hours);
  void learn(double selling_price, double buying_price, double hours);

  [[nodiscard]] double level_mwh() const { return level_mwh_; }
  // From -1 when empty to 1 when full, or by how much there is to curtail.
  [[nodiscard]] double fullness() const;

  void exchange(const StateExchange& state);

 private:
  const FlexibilitySettings* settings_;
  StoredValue value_;
  double level_mwh_;
  double available_ = 1;
  double discharged_mwh_ = 0;  // today
  double cycle_premium_ = 0;   // asked for each MWh discharged, so that the day's cycles go to the best hours
};

}  // namespace brpsim
