#include "tools/history/backtest/border_history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenarios/src/data/collection.hpp"

namespace brpsim {
namespace {

using namespace border_input;

// Over the time that either of the two markets' prices spans.
std::vector<Instant> edges_of(const BorderInputs& inputs) {
  std::vector<Instant> edges;
  const auto add = [&](const auto& rows) {
    for (const auto& row : rows) edges.insert(edges.end(), {row.start, row.end});
  };
  for (const Index input : {spot, foreign}) add(inputs.values[input].series->observations);
  if (edges.empty()) return edges;
  const auto span = std::ranges::minmax(edges);
  for (std::size_t input = volume; input < count; ++input) {
    if (inputs.values[input].series) add(inputs.values[input].series->observations);
  }
  for (const LadderHistory& ladder : inputs.ladders) add(ladder.periods);
  std::erase_if(edges, [&](Instant edge) { return edge < span.min || edge > span.max; });
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

double value_at(const TimeSeries& series, Instant instant) {
  const auto row =
      std::ranges::partition_point(series.observations, [&](const Observation& one) { return one.end <= instant; });
  return row != series.observations.end() && row->start <= instant ? row->value : NAN;
}

// A stretch with no rows at all counts as so many of these.
Duration finest_length(const BorderInputs& inputs) {
  Duration finest = Duration::max();
  for (const BorderInput& input : inputs.values) {
    if (input.series && !input.series->observations.empty()) finest = std::min(finest, usual_length(*input.series));
  }
  return finest;
}

void set_local_time(BorderPeriod& period, const TimeZone& zone) {
  const Instant wall = period.start + zone.offset_at(period.start);
  const auto day = std::chrono::floor<std::chrono::days>(wall);
  period.year = static_cast<int>(std::chrono::year_month_day(day).year());
  period.hour = static_cast<int>((wall - day) / std::chrono::hours(1));
}

InputError nothing_shared(const BorderInputs& inputs) {
  std::vector<std::string> spans;
  const auto add = [&](const std::string& name, const auto& rows) {
    if (rows.empty()) return;
    spans.push_back(fmt::format("{} runs from {} to {}", name, format_instant(rows.front().start),
                                format_instant(rows.back().end)));
  };
  for (const BorderInput& input : inputs.values) {
    if (input.series) add(source_of(*input.series), input.series->observations);
  }
  for (const LadderHistory& ladder : inputs.ladders) add("the ladder", ladder.periods);
  return {{inputs.values[spot].series->file},
          fmt::format("no period has all the inputs: {}", fmt::join(spans, "; ")),
          "give files for the same dates, or a number for a capacity or the volume"};
}

}  // namespace

BorderHistory align_inputs(const BorderInputs& inputs) {
  BorderHistory history;
  const std::vector<Instant> edges = edges_of(inputs);
  const Duration finest = finest_length(inputs);
  for (std::size_t edge = 1; edge < edges.size(); ++edge) {
    BorderPeriod period{edges[edge - 1], edges[edge]};
    std::vector<std::string> lacking;
    for (std::size_t input = 0; input < count; ++input) {
      const BorderInput& given = inputs.values[input];
      period.values[input] = given.series ? value_at(*given.series, period.start)
                                          : given.constant.value_or(input <= export_capacity ? INFINITY : NAN);
      if (given.series && std::isnan(period.values[input])) lacking.push_back(names[input]);
    }
    if (!inputs.ladders.empty() && periods_covering(inputs.ladders, period.start).empty())
      lacking.emplace_back("ladder");
    if (lacking.empty()) {
      set_local_time(period, inputs.zone);
      history.periods.push_back(period);
      continue;
    }
    const std::size_t periods = std::max<std::int64_t>(1, (period.end - period.start) / finest);
    history.skipped += periods;
    for (const std::string& name : lacking) history.missing[name] += periods;
  }
  if (history.periods.empty()) throw nothing_shared(inputs);
  return history;
}

std::vector<BorderSpan> years_of(BorderSpan periods) {
  std::vector<BorderSpan> years;
  for (auto first = periods.begin(); first != periods.end();) {
    const auto last =
        std::find_if(first, periods.end(), [&](const BorderPeriod& one) { return one.year != first->year; });
    years.emplace_back(first, last);
    first = last;
  }
  return years;
}

}  // namespace brpsim
