// These loops are plain, so that they can use the one battery model. The compiler turns each tile into vectors, once
// for every instruction set.
#include "agents/gaming/real_time_units.hpp"

#include <cmath>

#include "engine/simd/views.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/gaming/real_time_units.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

void schedule_on(RealTimeUnits& units, double restore, double hours) {
  const Battery battery = units.battery;
  const double* const above_half_mwh = units.above_half_mwh.data();
  double* const scheduled_mw = units.scheduled_mw.data();
  for_each_lane(units.cells.padded(), [=](std::size_t cell) HWY_ATTR {
    scheduled_mw[cell] = std::clamp(restore * above_half_mwh[cell] / hours, -battery.down_mw, battery.up_mw);
  });
  std::ranges::fill(units.spent, 0);
}

void react_on(RealTimeUnits& units, const LaneValues<double>& response, const LaneValues<double>& day_ahead_price) {
  const Battery battery = units.battery;
  const double hours = units.step_hours, ramp_mw = units.ramp_mw, wear = units.wear;
  for (std::size_t first = 0, end = units.cells.padded(); first < end; first += tile_size) {
    const double* const responses = response.by_cell() + first;
    const double* const prices = day_ahead_price.by_cell() + first;
    const double* const intensity = &units.intensity[first];
    const double* const scheduled_mw = &units.scheduled_mw[first];
    double* const above_half_mwh = &units.above_half_mwh[first];
    double* const off_schedule_mw = &units.off_schedule_mw[first];
    double* const spent = &units.spent[first];
    for_each_lane(tile_size, [=](std::size_t i) HWY_ATTR {
      const double pull = intensity[i] * responses[i];
      const double wanted_mw = std::clamp(pull * (pull > 0 ? battery.up_mw : battery.down_mw),
                                          off_schedule_mw[i] - ramp_mw, off_schedule_mw[i] + ramp_mw);
      // A store that runs empty or full stops at once, whatever its ramp.
      const double output_mw =
          std::clamp(scheduled_mw[i] + wanted_mw, -battery.most_intake_mw(above_half_mwh[i], hours),
                     battery.most_output_mw(above_half_mwh[i], hours));
      const double lost_mwh = battery.lost_mwh(output_mw, hours);
      above_half_mwh[i] -= output_mw * hours + lost_mwh;
      spent[i] += lost_mwh * prices[i] + wear * std::abs(output_mw) * hours;
      off_schedule_mw[i] = output_mw - scheduled_mw[i];
    });
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(schedule_on);
HWY_EXPORT(react_on);

void RealTimeUnits::schedule(double restore, double hours) { HWY_DYNAMIC_DISPATCH(schedule_on)(*this, restore, hours); }

void RealTimeUnits::react(const LaneValues<double>& response, const LaneValues<double>& day_ahead_price) {
  HWY_DYNAMIC_DISPATCH(react_on)(*this, response, day_ahead_price);
}

}  // namespace brpsim
#endif
