#include "scenarios/src/model/check_design.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "markets/settlement/design_table.hpp"

namespace brpsim {
namespace {

void check_settlement_period(const Value& length, const Value& scenario) {
  const std::int64_t round = scenario["period"].integer();
  const std::int64_t step = round / scenario["steps"].integer();
  if (round % length.integer() != 0) {
    throw InputError(
        length.where,
        fmt::format("a settlement period of {} does not divide the round of {}", length.text, scenario["period"].text),
        "set 'period' to the longest settlement period that you compare, such as 1h");
  }
  if (length.integer() % step != 0) {
    throw InputError(length.where,
                     fmt::format("a settlement period of {} is not a whole number of steps of {}", length.text,
                                 format_duration(Duration(step))),
                     fmt::format("set 'steps' to a multiple of {}", round / length.integer()));
  }
}

void check_publication_delay(const Value& delay, const Value& scenario) {
  constexpr std::int64_t most_steps = 100000;
  const std::int64_t step = scenario["period"].integer() / scenario["steps"].integer();
  if (delay.integer() % step == 0 && delay.integer() / step <= most_steps) return;
  throw InputError(delay.where,
                   fmt::format("a delay of {} is not a whole number of steps of {}, up to {}", delay.text,
                               format_duration(Duration(step)), most_steps),
                   "change the delay, or 'steps'");
}

// Empty if the scenario has the input.
std::string stand_in(Need need, const ZoneBuilder& builder) {
  switch (need) {
    case Need::intraday_price:
      return builder.keys.has("intraday") ? ""
                                          : "the day-ahead price stands in for the intraday index; set intraday.price";
    case Need::reserves:
      return "the ladder's volume stands in for the reserves; set reserve_mw";
    case Need::steps:
      return builder.model.steps > 1 ? "" : "with one step a period, regulation never goes both ways; set steps";
    case Need::accounts:
      break;
  }
  const bool all_say = std::ranges::all_of(builder.keys["brps"].items, [](const Value& group) {
    return group.has("production_share") || group.text_or("kind", "load_and_production") != "load_and_production";
  });
  return all_say ? "" : "BRPs without a production_share are taken to be half production and half consumption";
}

}  // namespace

void use_design(const Value& design, ZoneBuilder& builder) {
  const Value& scenario = builder.scenario;
  ZoneModel& zone = builder.zone;
  make_rulebook(design, 1);
  if (const Value* length = design.find("settlement_period")) {
    check_settlement_period(*length, scenario);
    zone.most_periods = std::max<std::size_t>(zone.most_periods, scenario["period"].integer() / length->integer());
  }
  if (const Value* delay = design.find("publication_delay")) {
    check_publication_delay(*delay, scenario);
    const std::int64_t step_seconds = scenario["period"].integer() / scenario["steps"].integer();
    zone.longest_delay_steps = std::max<std::size_t>(zone.longest_delay_steps, delay->integer() / step_seconds);
  }
  if (design.number_or("negative_prices", 1) == 0 && builder.keys.has("day_ahead") &&
      builder.day_ahead("price") == nullptr) {
    throw InputError(design["negative_prices"].where,
                     "'negative_prices' works on day_ahead.price only: a price at which supply meets demand cannot be "
                     "raised without leaving some of the supply unsold",
                     "remove it; an auction has its own 'price_floor'");
  }
  for (const Need need : needs_of(design)) {
    if (const std::string note = stand_in(need, builder); !note.empty())
      builder.inputs.warn(design.where, design["type"].text + ": " + note);
  }
}

double error_scale(const Value& scenario, const Value& design) {
  const Value* gate = design.find("gate_closure");
  if (gate == nullptr) return 1;
  const Value* forecast = scenario.find("forecast");
  if (forecast == nullptr)
    throw InputError(gate->where, "nothing says how errors depend on the gate closure",
                     "add, for example, forecast: {horizon: 1h}");
  const double floor = (*forecast)["floor"].number;
  return floor + (1 - floor) * std::pow(gate->number / (*forecast)["horizon"].number, (*forecast)["exponent"].number);
}

}  // namespace brpsim
