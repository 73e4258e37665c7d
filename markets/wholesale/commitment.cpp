#include "markets/wholesale/commitment.hpp"

#include <algorithm>

#include "markets/wholesale/power_flow.hpp"

namespace brpsim {
namespace {

constexpr double unbounded = LinearProgram::unbounded;

struct UnitColumns {
  std::vector<int> on, start, stop, output;
};

bool held_in_initial_state(const ThermalUnit& unit, std::size_t period) {
  return unit.initial_periods + period < (unit.initial_mw > 0 ? unit.min_up : unit.min_down);
}

// At most one of the latest `length` switches, and only if the unit is still in the state that it led to.
void add_minimum_time(LinearProgram& program, const std::vector<int>& switches, std::size_t length,
                      LinearProgram::Term state, double high) {
  const int row = program.add_row(-unbounded, high, {state});
  for (std::size_t t = switches.size() - std::min(length, switches.size()); t < switches.size(); ++t)
    program.add_term(row, switches[t], 1);
}

// The objective is money per hour, so that the duals are prices.
UnitColumns add_unit(LinearProgram& program, const ThermalUnit& unit, const std::vector<PowerFlow>& flows,
                     double hours) {
  UnitColumns columns;
  const double initially_on = unit.initial_mw > 0 ? 1 : 0;
  int was_on = program.add_column(initially_on, initially_on, 0);
  int last_output = program.add_column(unit.initial_mw, unit.initial_mw, 0);
  for (std::size_t t = 0; t < flows.size(); ++t) {
    const bool held = held_in_initial_state(unit, t);
    const int on = program.add_column(held ? initially_on : 0, held ? initially_on : 1, unit.no_load_cost);
    const int start = program.add_column(0, 1, unit.startup_cost / hours);
    const int stop = program.add_column(0, 1, 0);
    const int output = program.add_column(0, unit.max_mw[t], unit.price, {{flows[t].balance(unit.node), 1}});
    columns.on.push_back(on);
    columns.start.push_back(start);
    columns.stop.push_back(stop);
    columns.output.push_back(output);
    program.make_integer(on);
    program.add_row(0, 0, {{on, 1}, {was_on, -1}, {start, -1}, {stop, 1}});
    program.add_row(0, unbounded, {{output, 1}, {on, -unit.min_mw}});
    program.add_row(-unbounded, 0, {{output, 1}, {on, -unit.max_mw[t]}});
    add_minimum_time(program, columns.start, unit.min_up, {on, -1}, 0);
    add_minimum_time(program, columns.stop, unit.min_down, {on, 1}, 1);
    if (unit.ramp_mw) {
      const double ramp = *unit.ramp_mw;
      const double jump = std::max(ramp, unit.min_mw);
      program.add_row(-unbounded, 0, {{output, 1}, {last_output, -1}, {was_on, -ramp}, {start, -jump}});
      program.add_row(-unbounded, 0, {{last_output, 1}, {output, -1}, {on, -ramp}, {stop, -jump}});
    }
    was_on = on;
    last_output = output;
  }
  return columns;
}

UnitSchedule read_schedule(const LinearProgram& program, const ThermalUnit& unit, const UnitColumns& columns,
                           double hours) {
  UnitSchedule schedule;
  double was_on = unit.initial_mw > 0 ? 1 : 0;
  for (std::size_t t = 0; t < columns.on.size(); ++t) {
    const double on = program.value(columns.on[t]);
    schedule.on.push_back(on);
    schedule.output_mw.push_back(program.value(columns.output[t]));
    schedule.starts += on > was_on ? 1 : 0;
    schedule.cost += hours * (on * unit.no_load_cost + schedule.output_mw.back() * unit.price);
    was_on = on;
  }
  schedule.cost += schedule.starts * unit.startup_cost;
  return schedule;
}

// Load can always be shed and a free unit can stay off, so only units that cannot stop at once are to blame.
[[noreturn]] void refuse_infeasible(const Network& network, const std::vector<ThermalUnit>& units) {
  std::string names;
  Location where = units.front().where;
  for (const ThermalUnit& unit : units) {
    const bool too_high = unit.ramp_mw && unit.initial_mw > std::max(*unit.ramp_mw, unit.min_mw);
    if (unit.initial_mw <= 0 || !(too_high || held_in_initial_state(unit, 0))) continue;
    if (names.empty()) where = unit.where;
    names += (names.empty() ? "unit '" : ", unit '") + unit.name + "' at node '" + network.nodes[unit.node] + "'";
  }
  throw InputError(where, "no schedule is feasible: demand, lines and reserve leave no room for the output of " + names,
                   "let it stop sooner (min_up, ramp_mw, initial_mw), or add a bid that takes the surplus");
}

}  // namespace

Commitment commit_units(const Network& network, const std::vector<ThermalUnit>& units,
                        const std::vector<PeriodOrders>& periods, const AuctionRules& rules, double hours,
                        double seconds) {
  LinearProgram program;
  std::vector<PowerFlow> flows;
  flows.reserve(periods.size());
  for (const PeriodOrders& orders : periods)
    flows.emplace_back(program, network, orders.offers, orders.bids)
        .set_orders(program, orders.offers, orders.bids, rules);
  std::vector<UnitColumns> columns;
  columns.reserve(units.size());
  for (const ThermalUnit& unit : units) columns.push_back(add_unit(program, unit, flows, hours));
  // Open only while pricing: where units can go no lower, one MW less of demand is worth the floor.
  std::vector<int> spills;
  for (const PowerFlow& flow : flows)
    for (const ThermalUnit& unit : units)
      spills.push_back(program.add_column(0, 0, -rules.price_floor, {{flow.balance(unit.node), -1}}));

  const LinearProgram::Outcome outcome = program.fix_integers(seconds);
  if (outcome == LinearProgram::Outcome::infeasible) refuse_infeasible(network, units);
  if (outcome == LinearProgram::Outcome::unfinished) {
    throw InputError(units.front().where, "the best commitment was not found within the time limit",
                     "raise auction.time_limit, or commit fewer units or periods");
  }

  Commitment result{std::vector<Clearing>(periods.size()), {}};
  for (const PowerFlow& flow : flows) flow.shrink_bids(program, true);
  for (const int spill : spills) program.set_high(spill, unbounded);
  program.solve();
  for (std::size_t t = 0; t < flows.size(); ++t) flows[t].read_prices(program, result.periods[t]);
  for (const PowerFlow& flow : flows) flow.shrink_bids(program, false);
  for (const int spill : spills) program.set_high(spill, 0);
  program.solve();
  for (std::size_t t = 0; t < flows.size(); ++t) flows[t].read_volumes(program, result.periods[t]);
  for (std::size_t u = 0; u < units.size(); ++u)
    result.units.push_back(read_schedule(program, units[u], columns[u], hours));
  return result;
}

}  // namespace brpsim
