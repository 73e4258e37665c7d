// What a reader needs to judge the result, and to get it again.
#include <fmt/format.h>

#include <algorithm>

#include "markets/settlement/design_table.hpp"
#include "tools/output/numbers.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

// "normal (sd 50)". Keys that are 0 or off say nothing.
std::string in_brief(const Value& value, std::initializer_list<std::string_view> without = {}) {
  if (value.is_scalar()) return value.text.empty() ? fmt::format("{:g}", value.number) : value.text;
  std::vector<std::string> parts;
  for (const Value& item : value.items) {
    const bool is_off = value.is_record() && (item.is_number() || item.kind == Value::Kind::flag) && item.number == 0;
    if (is_off || item.key == "type" || std::ranges::count(without, item.key) > 0) continue;
    parts.push_back(value.is_list()
                        ? in_brief(item)
                        : item.key + (item.is_scalar() ? " " + in_brief(item) : " [" + in_brief(item) + "]"));
  }
  std::string all = some_of(parts, value.is_list() ? 6 : parts.size());
  if (!value.is_record() || !value.has("type") || std::ranges::count(without, "type") > 0) return all;
  return value["type"].text + (parts.empty() ? "" : " (" + all + ")");
}

std::string side_in_words(const Value& balancing, const char* side) {
  const Value* bids = balancing.find(side);
  if (bids == nullptr || !bids->is_list())
    return "from " + in_brief(bids != nullptr         ? (*bids)["file"]
                              : balancing.has("file") ? balancing["file"]
                                                      : Value::of("nobody"));
  if (bids->items.empty()) return "none";
  double mw = 0;
  std::vector<double> prices;
  for (const Value& bid : bids->items) {
    mw += bid["mw"].number;
    prices.push_back(bid["price"].number);
  }
  return fmt::format("{} for {} MW in all, at {:g} to {:g} per MWh{}",
                     counted(static_cast<double>(prices.size()), "bid"), format_amount(mw), std::ranges::min(prices),
                     std::ranges::max(prices),
                     balancing["relative_to_day_ahead"].flag() ? " from the day-ahead price" : "");
}

void add_zone(Document& text, const Value& keys, const Value& scenario, const std::string& suffix) {
  TextTable market{{}, {}, 2};
  const auto add = [&](const char* label, const char* key) {
    if (const Value* value = keys.find(key)) market.rows.push_back({label, in_brief(*value)});
  };
  add("Day-ahead market, per MWh", "day_ahead");
  add("Intraday market", "intraday");
  add("Imbalance of those who do not respond, in MW", "external_imbalance_mw");
  add("Its swings within a period, in MW", "external_swings_mw");
  if (const Value* balancing = keys.find("balancing")) {
    market.rows.push_back({"Upward bids", side_in_words(*balancing, "up")});
    market.rows.push_back({"Downward bids", side_in_words(*balancing, "down")});
    market.rows.push_back({"Providers are paid", (*balancing)["remuneration"].text == "marginal"
                                                     ? "the price of the last activated bid"
                                                     : "their own bid"});
  }
  add("Correlation of BRPs' errors", "error_correlation");
  for (const char* key :
       {"providers", "generators", "retailers", "storage", "strategies", "reserves", "security", "interventions"}) {
    if (keys.has(key)) market.rows.push_back({capitalised(key), in_brief(keys[key])});
  }
  text.heading("The market" + suffix);
  text.table(market);

  TextTable groups{{"group", "BRPs", "forecast error, as a share of size", "share of variance known at the gate",
                    "positions, as a share of size", "learner"},
                   {},
                   6};
  for (const Value& group : keys["brps"].items) {
    const auto or_else = [&](const char* key, const char* absent) {
      return group.has(key) ? in_brief(group[key]) : std::string(absent);
    };
    groups.rows.push_back({group["name"].text,
                           fmt::format("{:g} of {} MW", group["count"].number, format_amount(group["size_mw"].number)),
                           or_else("error", "none"), or_else("information", "none"), or_else("options", "not limited"),
                           scenario.has("learners")
                               ? "that of each case, unless fixed"
                               : or_else("learner", group.has("information") ? "best_response" : "hedges")});
  }
  text.heading("The BRPs" + suffix);
  text.table(groups);
}

TextTable input_files(const ReportSource& source) {
  TextTable files{{"file", "covers", "checksum"}, {}, 3};
  const Inputs& inputs = source.experiment.inputs();
  for (const InputFile& file : inputs.files()) {
    const auto span = inputs.spans().find(file.path.filename().string());
    files.rows.push_back({file.path.filename().string(),
                          span == inputs.spans().end()
                              ? ""
                              : format_instant(span->second.first) + " to " + format_instant(span->second.second),
                          file.checksum});
  }
  // The logs that learners started from are not copied into this one.
  for (const std::string& attribute : source.log.root().attributes()) {
    const std::string name = attribute.substr(attribute.find(':') + 1);
    if (attribute.starts_with("checksum:") && std::ranges::count(inputs.files(), name, &InputFile::name) == 0)
      files.rows.push_back({name, "", source.log.root().text_attribute(attribute)});
  }
  return files;
}

}  // namespace

TextTable designs_table(const ReportSource& source) {
  TextTable table{{"design", "rule", "settings"}, {}, 3};
  const std::vector<DesignType>& types = design_types();
  for (const Value& design : source.experiment.settings()["designs"].items) {
    const auto type =
        std::ranges::find(types, design["type"].text, [](const DesignType& known) { return known.declaration.name; });
    table.rows.push_back({design.text_or("name", design["type"].text), type->declaration.help + ".",
                          in_brief(design, {"name", "type"})});
  }
  return table;
}

Section methods_section(const ReportSource& source, const std::string& report_options) {
  const Value scenario = source.experiment.settings_of(source.comparison.baseline);
  const CaseResult& baseline = source.baseline();
  Section section{"Methods"};
  Document& text = section.text;
  text.paragraph(
      fmt::format("These are results of a simulation. Each case ran {} of {} of {}, with the seed {}. The first {} are "
                  "left out while the parties learn. A year is 8,760 hours like the measured ones. "
                  "All cases meet the same random draws, so differences are paired, and intervals are Student's at 95% "
                  "over the replications.",
                  counted(static_cast<double>(baseline.replications), "replication"),
                  counted(static_cast<double>(baseline.rounds), "round"), scenario["period"].text,
                  scenario["seed"].integer(), format_count(static_cast<double>(baseline.measured.first))));
  text.heading("What the model assumes");
  text.bullet(
      "The bids, the forecast errors and what BRPs know are as listed below. Unless they come from a file, they are "
      "the author's choice, and other values can change the ranking.");
  text.bullet(
      "Parties respond only by the choices listed. Nobody enters or leaves, invests in flexibility or buys better "
      "forecasts because of a design.");
  text.bullet(
      "Each BRP seeks its own lowest cost and does not collude. It deviates on purpose if that pays, which some "
      "countries' rules forbid.");
  text.bullet(
      "A bid's price is its provider's true cost, unless providers are simulated. Unserved energy costs the shortage "
      "or surplus price, or else the last bid's. Blackout risk has no price.");
  for (const char* key : {"assumptions", "warnings"}) {
    for (const Value& note : scenario.has("calibration") ? scenario["calibration"].items_of(key) : std::vector<Value>())
      text.bullet("From the calibration: " + note.text + ".");
  }
  add_zone(text, scenario, scenario, "");
  for (const Value& zone : scenario.items_of("zones"))
    add_zone(text, zone, scenario, " of the zone '" + zone["name"].text + "'");
  if (const TextTable files = input_files(source); !files.rows.empty()) {
    text.heading("Input files");
    text.table(files);
  }
  text.heading("To reproduce this");
  text.paragraph(
      fmt::format("This was run with brpsim {}. Save the scenario below as study.yaml, beside any input files. It "
                  "holds every setting.",
                  source.log.root().text_attribute("brpsim_version")));
  text.command("Then run", "brpsim run study.yaml && brpsim report study.h5" + report_options);
  section.listing = source.log.root().text_attribute("scenario");
  return section;
}

}  // namespace brpsim
