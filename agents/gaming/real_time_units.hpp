// The batteries or flexible loads of a real-time strategy, one in each cell.
#pragma once

#include "agents/assets/battery.hpp"
#include "engine/simd/cells.hpp"

namespace brpsim {

struct RealTimeUnits {
  // Starts a round of so many hours. Each unit trades the share `restore` of its way back to half full.
  void schedule(double restore, double hours);
  // Runs one step. The response goes from -1, all the way down, to 1.
  void react(const LaneValues<double>& response, const LaneValues<double>& day_ahead_price);

  Cells cells;
  Battery battery;  // whose level is 0 when half full
  double step_hours = 0;
  double ramp_mw = 0;  // in one step
  double wear = 0;
  Array<double> intensity = cells.array<double>();
  Array<double> above_half_mwh = cells.array<double>();
  Array<double> scheduled_mw = cells.array<double>();
  Array<double> off_schedule_mw = cells.array<double>();
  Array<double> spent = cells.array<double>();  // in this round, on losses and wear
};

}  // namespace brpsim
