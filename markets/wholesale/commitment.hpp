// Day-ahead unit commitment on a network, priced with the commitment fixed.
#pragma once

#include <optional>

#include "markets/wholesale/network.hpp"

namespace brpsim {

struct ThermalUnit {
  std::string name;
  Location where;
  std::size_t node = 0;
  double min_mw = 0;
  std::vector<double> max_mw;  // by period
  double price = 0;
  double startup_cost = 0;
  double no_load_cost = 0;  // per hour on
  std::size_t min_up = 1;   // in periods
  std::size_t min_down = 1;
  std::optional<double> ramp_mw;    // per period; a start or a stop may move by min_mw if that is more
  double initial_mw = 0;            // above 0: on
  std::size_t initial_periods = 0;  // how long it has been on, or off
};

struct PeriodOrders {
  std::vector<Order> offers;
  std::vector<Order> bids;
};

struct UnitSchedule {
  std::vector<double> on;  // 0 or 1, by period
  std::vector<double> output_mw;
  double starts = 0;
  double cost = 0;
};

struct Commitment {
  std::vector<Clearing> periods;
  std::vector<UnitSchedule> units;
};

// Throws InputError if there is no schedule, or none is proven best within `seconds`.
Commitment commit_units(const Network& network, const std::vector<ThermalUnit>& units,
                        const std::vector<PeriodOrders>& periods, const AuctionRules& rules, double hours,
                        double seconds);

}  // namespace brpsim
