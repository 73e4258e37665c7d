// The one model of a store, for BRPs' assets, the day-ahead auction, real-time strategies and the position backtest.
#pragma once

#include <algorithm>

namespace brpsim {

// Output is positive when it discharges. Its level is the energy inside, after the loss on the way in.
struct Battery {
  double up_mw = 0;
  double down_mw = 0;
  double lowest_mwh = 0;
  double highest_mwh = 0;
  double charge_efficiency = 1;
  double discharge_efficiency = 1;

  // That it can keep up for so many hours from this level.
  [[nodiscard]] double most_output_mw(double level_mwh, double hours) const {
    return std::clamp((level_mwh - lowest_mwh) * discharge_efficiency / hours, 0.0, up_mw);
  }
  [[nodiscard]] double most_intake_mw(double level_mwh, double hours) const {
    return std::clamp((highest_mwh - level_mwh) / (hours * charge_efficiency), 0.0, down_mw);
  }
  [[nodiscard]] double lost_mwh(double output_mw, double hours) const {
    return output_mw < 0 ? -output_mw * hours * (1 - charge_efficiency)
                         : output_mw * hours * (1 / discharge_efficiency - 1);
  }
  [[nodiscard]] double level_after(double level_mwh, double bought_mwh, double sold_mwh) const {
    return std::clamp(level_mwh + bought_mwh * charge_efficiency - sold_mwh / discharge_efficiency, lowest_mwh,
                      highest_mwh);
  }
  [[nodiscard]] double level_after_running(double level_mwh, double output_mw, double hours) const {
    return level_after(level_mwh, std::max(-output_mw, 0.0) * hours, std::max(output_mw, 0.0) * hours);
  }
};

}  // namespace brpsim
