#include "tools/history/position/position_output.hpp"

#include <fmt/format.h>

#include <cmath>

#include "tools/output/csv.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

constexpr const char* legal_note =
    "some countries' rules forbid deliberate imbalance; check yours before you act on this";

struct NamedRecord {
  std::string name;
  TrackRecord record;
};

std::vector<NamedRecord> records_of(const PositionStudy& study) {
  std::vector<NamedRecord> records{{"position", {study.periods, study.backtest.position, study.options.zone}}};
  if (study.backtest.battery)
    records.push_back({"battery", {study.periods, *study.backtest.battery, study.options.zone}});
  return records;
}

std::pair<std::string, double> worst_of(const std::map<std::string, double>& gains) {
  return *std::ranges::min_element(gains, {}, [](const auto& entry) { return entry.second; });
}

std::string verdict_on(const PositionStudy& study, const NamedRecord& own) {
  const Estimate& gain = own.record.gain;
  const std::string subject = own.name == "battery" ? "The battery alone" : "Taking a position at each gate";
  std::string text =
      fmt::format("{} would have {} {} in {}{}.", subject, gain.mean < 0 ? "lost" : "gained",
                  format_money(std::abs(gain.mean), study.currency),
                  counted(static_cast<double>(own.record.by_day.size()), "day"), interval_in_brackets(gain));
  if (!gain.excludes_zero()) return text + " That is not distinguishable from luck.";
  if (gain.mean < 0) return text;
  return text + fmt::format(" That is {} of the most that perfect foresight could gain.",
                            format_percent(gain.mean / own.record.foresight_bound));
}

Value record_json(const TrackRecord& record) {
  const auto worst = [](const std::map<std::string, double>& gains) {
    return json_object({{"date", worst_of(gains).first}, {"gain", worst_of(gains).second}});
  };
  Value months = Value::record();
  for (const auto& [month, gain] : record.by_month) add_field(months, {month, gain});
  return json_object({{"gain", record.gain},
                      {"distinguishable_from_luck", record.gain.excludes_zero()},
                      {"perfect_foresight", record.foresight_bound},
                      {"worst_day", worst(record.by_day)},
                      {"worst_month", worst(record.by_month)},
                      {"drawdown", record.drawdown},
                      {"mean_size_mw", record.mean_size_mw},
                      {"by_month", months}});
}

}  // namespace

Document summarise(const PositionStudy& study) {
  Document document;
  const std::vector<NamedRecord> records = records_of(study);
  TextTable table{{study.currency, "gain", "worst day", "worst month", "drawdown", "perfect foresight", "mean size"}};
  const NumberFormat money(0);
  for (const auto& [name, record] : records) {
    document.paragraph(verdict_on(study, {name, record}));
    table.rows.push_back({name, money.plain(record.gain.mean), money.plain(worst_of(record.by_day).second),
                          money.plain(worst_of(record.by_month).second), money.plain(record.drawdown),
                          money.plain(record.foresight_bound), format_amount(record.mean_size_mw) + " MW"});
  }
  document.paragraph(fmt::format(
      "This is at {}. Each choice used only periods that had ended {} before, and the day-ahead price. Positions were "
      "bought at the {}, plus {} {}/MWh, and a real order may not get that price. {}.",
      study.prices, format_duration(study.options.gate), study.trades_at_index ? "intraday index" : "day-ahead price",
      format_amount(study.options.trading_cost), study.currency, capitalised(legal_note)));
  for (const std::string& warning : study.warnings) document.bullet(capitalised(warning) + ".");
  document.table(table);
  return document;
}

std::vector<std::string> assumptions_of(const PositionStudy& study) {
  return {
      fmt::format("each MW lowers the imbalance price by {} {}/MWh{}", format_amount(study.backtest.last_impact),
                  study.currency, study.options.impact ? "" : " in the end, as the record up to each gate suggests"),
      fmt::format("the position is at most {} MW{}", format_amount(study.backtest.last_limit_mw),
                  study.options.limit_mw ? "" : " in the end, which is twice the party's usual imbalance"),
      "nothing is done in the first three days, while the forecasts learn", "all others act as they did"};
}

Document describe(const PositionStudy& study) {
  const std::vector<NamedRecord> records = records_of(study);
  TextTable table{{"gain in " + study.currency}};
  for (const NamedRecord& own : records) table.header.push_back(own.name);
  for (const auto& month : records.front().record.by_month) {
    table.rows.push_back({month.first});
    for (const NamedRecord& own : records)
      table.rows.back().push_back(NumberFormat(0).plain(own.record.by_month.at(month.first)));
  }
  Document document;
  document.table(table);
  document.heading("Assumptions");
  for (const std::string& assumption : assumptions_of(study)) document.bullet(capitalised(assumption) + ".");
  return document;
}

Value as_json(const PositionStudy& study) {
  const std::vector<NamedRecord> records = records_of(study);
  Value json = record_json(records.front().record);
  if (records.size() > 1) add_field(json, {"battery", record_json(records.back().record)});
  for (Field field : std::vector<Field>{{"periods", study.periods.size()},
                                        {"currency", study.currency},
                                        {"impact", study.backtest.last_impact},
                                        {"limit_mw", study.backtest.last_limit_mw},
                                        {"assumptions", assumptions_of(study)},
                                        {"note", legal_note},
                                        {"warnings", study.warnings}})
    add_field(json, std::move(field));
  return json;
}

std::string as_csv(const PositionStudy& study) {
  const std::optional<Conduct>& battery = study.backtest.battery;
  std::string text = std::string("time,position_mw,gain") + (battery ? ",battery_mw,battery_gain\n" : "\n");
  for (std::size_t at = 0; at < study.periods.size(); ++at) {
    const auto cells = [&](const Conduct& conduct) {
      return "," + csv_number(conduct.mw[at] + 0.0) + "," +
             (std::isnan(conduct.gains[at]) ? "" : csv_number(conduct.gains[at] + 0.0));
    };
    text += format_instant(study.periods[at].start) + cells(study.backtest.position) +
            (battery ? cells(*battery) : "") + "\n";
  }
  return text;
}

std::vector<Section> position_sections(const PositionStudy& study) {
  Chart total{Chart::Kind::lines, "The gain so far", "days since the start", "gain (" + study.currency + ")"};
  Chart months{Chart::Kind::bars, "The gain in each month", "month", "gain (" + study.currency + ")"};
  for (int colour = 0; const auto& [name, record] : records_of(study)) {
    ChartSeries& line = total.series.emplace_back(ChartSeries{name, colour});
    line.add(0, 0);
    for (const auto& day : record.by_day) line.add(line.x.back() + 1, line.y.back() + day.second);
    ChartSeries& bars = months.series.emplace_back(ChartSeries{name, colour++});
    months.rows.clear();
    for (const auto& [month, gain] : record.by_month) {
      bars.add(static_cast<double>(months.rows.size()), gain);
      months.rows.push_back(month);
    }
  }
  Document by_month;
  by_month.blocks = {describe(study).blocks.front()};
  return {{.title = "The answer", .text = summarise(study), .charts = {total}, .is_front = true},
          {"By month", by_month, {months}}};
}

}  // namespace brpsim
