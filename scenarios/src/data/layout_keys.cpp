#include "scenarios/src/data/layout_keys.hpp"

#include "engine/time/zone.hpp"
#include "scenarios/src/data/units.hpp"

namespace brpsim {

Spec layout_declaration() {
  using namespace spec;
  const Spec column =
      record("", "",
             {text("unit", "Where the file states none, such as kWh or PLN/MWh").optional(),
              choice("role", "What it stands for", {role_names.begin() + 1, role_names.end()}).optional(),
              choice("positive", "What a positive imbalance means; long if left out", {"long", "short"}).optional()});
  return record(
      "layout", "What a publisher's files leave unsaid. In a header, * stands for any text",
      {text("name", "Shown by `brpsim data`").or_default("your layout"),
       list("headers", "A file has the layout if it has all of these; by default, those under `columns`", text())
           .optional(),
       text("timezone", "The market's clock, in which times with no zone are read"),
       flag("in_utc", "Times with no zone are in UTC instead"),
       choice("stamps", "Which end of its interval a lone stamp marks", {"start", "end"}).optional(),
       choice("date_order", "Settles dates such as 03/04/2022", {"day_first", "month_first"}).optional(),
       duration("resolution", "How long a numbered period lasts").optional(),
       map("columns", "By header; the first that fits counts", column).at_least(1)});
}

FileLayout layout_from(const Value& settings) {
  FileLayout layout{.name = settings["name"].text,
                    .headers = {},
                    .market_zone = settings["timezone"].text,
                    .in_utc = settings["in_utc"].flag()};
  TimeZone::named(layout.market_zone, settings["timezone"].where);
  if (settings.has("stamps")) layout.stamps = settings["stamps"].text == "end" ? Stamps::end : Stamps::start;
  if (settings.has("date_order"))
    layout.date_order = settings["date_order"].text == "day_first" ? DateOrder::day_first : DateOrder::month_first;
  if (settings.has("resolution")) layout.period = Duration(settings["resolution"].integer());
  for (const Value& header : settings.items_of("headers")) layout.headers.push_back(header.text);
  for (const Value& column : settings["columns"].items) {
    const std::string unit = column.text_or("unit", "");
    if (!unit.empty() && unit_in(unit).empty())
      throw InputError(column["unit"].where, "'" + unit + "' is not a known unit",
                       "write one such as MW, kWh, EUR/MWh or ct/kWh");
    layout.columns.push_back({.header = column.key,
                              .unit = unit_in(unit),
                              .role = role_named(column.text_or("role", "")),
                              .positive_is_short = column.text_or("positive", "") == "short"});
    if (!settings.has("headers")) layout.headers.push_back(column.key);
  }
  return layout;
}

}  // namespace brpsim
