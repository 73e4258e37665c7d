#include "tools/analysis/data_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "tools/output/csv.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

struct TimeGap {
  Instant start;
  Instant end;
};

struct AxisFacts {
  std::size_t rows = 0;
  std::string start;
  std::string end;
  std::vector<std::string> resolutions;  // as they first occur
  std::vector<TimeGap> gaps;
};

AxisFacts facts_of(const TimeAxis& axis) {
  AxisFacts facts;
  std::vector<Duration> lengths;
  const RowInterval* last = nullptr;
  for (const RowInterval& interval : axis.intervals) {
    if (last != nullptr && last->start == interval.start) continue;
    if (last != nullptr && last->end < interval.start) facts.gaps.push_back({last->end, interval.start});
    const Duration length = interval.end - interval.start;
    if (lengths.size() < 20 && std::find(lengths.begin(), lengths.end(), length) == lengths.end()) {
      lengths.push_back(length);
      facts.resolutions.push_back(format_duration(length));
    }
    ++facts.rows;
    last = &interval;
  }
  if (last != nullptr) {
    facts.start = format_instant(axis.intervals.front().start);
    facts.end = format_instant(last->end);
  }
  return facts;
}

struct ColumnFacts {
  ColumnInfo info;
  double values = 0;
  double missing = 0;
  double least = std::numeric_limits<double>::quiet_NaN();
  double most = least;
  double sum = 0;
  std::string problem = {};

  [[nodiscard]] std::string positive() const {
    return info.role != Role::system_imbalance ? "" : info.positive_is_short ? "short" : "long";
  }
};

ColumnFacts facts_of(const Dataset& dataset, const ColumnInfo& info) {
  ColumnFacts facts{info};
  for (const Observation& observation : dataset.series(info).observations) {
    ++(std::isnan(observation.value) ? facts.missing : facts.values);
    if (std::isnan(observation.value)) continue;
    facts.least = std::fmin(facts.least, observation.value);
    facts.most = std::fmax(facts.most, observation.value);
    facts.sum += observation.value;
  }
  return facts;
}

// A column of remarks with a stray number must not hide the others, so only a file with no good column fails.
std::vector<ColumnFacts> column_facts(const Dataset& dataset, const std::string& name) {
  if (!name.empty() || dataset.columns().empty()) return {facts_of(dataset, dataset.column(name))};
  std::vector<ColumnFacts> columns;
  std::size_t failures = 0;
  for (const ColumnInfo& info : dataset.columns()) {
    try {
      columns.push_back(facts_of(dataset, info));
    } catch (const InputError& error) {
      if (++failures == dataset.columns().size()) throw;
      columns.push_back({.info = info, .problem = error.what()});
    }
  }
  return columns;
}

std::string describe(const std::vector<TimeGap>& gaps) {
  std::vector<std::string> texts;
  texts.reserve(gaps.size());
  for (const auto& [start, end] : gaps)
    texts.push_back(format_duration(end - start) + " from " + format_instant(start));
  return texts.empty() ? "none" : some_of(texts);
}

}  // namespace

void add_data_summary(Document& document, const std::string& file, const Dataset& dataset, const std::string& column) {
  const AxisFacts axis = facts_of(dataset.axis());
  document.heading(file);
  document.table({{},
                  {{"layout", dataset.layout()},
                   {"zone", dataset.axis().needs_zone ? dataset.zone() : "each time has its own offset"},
                   {"times mark", dataset.axis().stamps_are_ends ? "the end" : "the start"},
                   {"span", axis.start + " to " + axis.end},
                   {"resolution", some_of(axis.resolutions)},
                   {"rows", format_count(static_cast<double>(axis.rows))},
                   {"gaps", describe(axis.gaps)}},
                  2});
  TextTable table{{"column", "unit", "role", "positive", "values", "missing", "least", "mean", "most"}, {}, 4};
  const auto number = [](double value) { return std::isnan(value) ? "" : fmt::format("{:.2f}", value); };
  const std::vector<ColumnFacts> columns = column_facts(dataset, column);
  for (const ColumnFacts& facts : columns) {
    table.rows.push_back({facts.info.name, facts.info.unit, std::string(role_name(facts.info.role)), facts.positive(),
                          format_count(facts.values), format_count(facts.missing), number(facts.least),
                          number(facts.sum / facts.values), number(facts.most)});
  }
  document.table(table);
  for (const ColumnFacts& facts : columns) {
    if (!facts.problem.empty()) document.paragraph("Not readable: " + facts.problem);
  }
  for (const std::string& note : dataset.notes()) document.paragraph("Note: " + note);
}

Value data_summary_json(const std::string& file, const Dataset& dataset, const std::string& column) {
  const AxisFacts axis = facts_of(dataset.axis());
  const auto gap = [](const TimeGap& one) {
    return json_object({{"start", format_instant(one.start)}, {"end", format_instant(one.end)}});
  };
  const auto described = [](const ColumnFacts& facts) {
    return json_object({{"name", facts.info.name},
                        {"unit", facts.info.unit},
                        {"role", std::string(role_name(facts.info.role))},
                        {"positive", facts.positive()},
                        {"values", facts.values},
                        {"missing", facts.missing},
                        {"least", facts.least},
                        {"mean", facts.sum / facts.values},
                        {"most", facts.most},
                        {"problem", facts.problem}});
  };
  return json_object({{"file", file},
                      {"layout", dataset.layout()},
                      {"zone", dataset.zone()},
                      {"stamps", dataset.axis().stamps_are_ends ? "end" : "start"},
                      {"start", axis.start},
                      {"end", axis.end},
                      {"resolutions", axis.resolutions},
                      {"rows", axis.rows},
                      {"gaps", json_list(axis.gaps, gap)},
                      {"columns", json_list(column_facts(dataset, column), described)},
                      {"notes", dataset.notes()}});
}

std::string series_as_csv(const std::vector<TimeSeries>& columns) {
  std::string text = "time";
  std::map<Instant, std::vector<double>> rows;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    text += ',' + (columns.size() == 1 ? "value" : csv_text(columns[column].name));
    for (const Observation& observation : columns[column].observations)
      rows.try_emplace(rows.end(), observation.start, columns.size(), NAN)->second[column] = observation.value;
  }
  text += '\n';
  for (const auto& [start, values] : rows) {
    text += format_instant(start);
    for (const double value : values) text += std::isnan(value) ? "," : fmt::format(",{}", value + 0.0);
    text += '\n';
  }
  return text;
}

}  // namespace brpsim
