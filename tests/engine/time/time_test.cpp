#include <catch2/catch.hpp>
#include <limits>

#include "engine/time/time_series.hpp"
#include "engine/time/zone.hpp"

namespace brpsim {
namespace {

using namespace std::chrono_literals;
using Catch::Contains;
using Values = std::vector<double>;

constexpr Instant new_year{1'672'531'200s};  // 2023
constexpr double missing = std::numeric_limits<double>::quiet_NaN();

TimeSeries series_of(Duration step, const Values& values) {
  TimeSeries series{"prices.csv", "price", {}};
  for (int i = 0; i < std::ssize(values); ++i) {
    series.observations.push_back({new_year + i * step, new_year + (i + 1) * step, values[i], i + 2});
  }
  return series;
}

GridValues on_grid(const TimeSeries& series, Duration delay, Duration step, std::int64_t steps,
                   const Coverage& coverage = {}) {
  return put_on_grid(series, {new_year + delay, step, steps}, coverage, {"scenario.yaml", 7});
}

Coverage filled(Fill fill, double value = 0) { return {fill, value, false, std::nullopt}; }
Coverage repeated(std::optional<Duration> after = std::nullopt) { return {Fill::none, 0, true, after}; }

TEST_CASE("Instants and durations are written and read") {
  CHECK(format_instant(new_year + 59 * 24h + 3723s) == "2023-03-01T01:02:03Z");
  CHECK(format_instant(Instant(-1s)) == "1969-12-31T23:59:59Z");
  CHECK(parse_duration("15min") == 900s);
  CHECK(parse_duration("0.5 Hours") == 1800s);
  CHECK(parse_duration("2w") == 1'209'600s);
  for (const char* bad : {"", "15", "min", "0h", "-1h", "0.5s", "nan h", "1e30d", "1 month"})
    CHECK(!parse_duration(bad));
  CHECK(format_duration(90min) == "90min");
  CHECK(format_duration(48h) == "2d");
}

TEST_CASE("A zone knows its clock changes") {
  const TimeZone brussels = TimeZone::named("europe/BRUSSELS", {});
  const Instant spring = new_year + 84 * 24h + 1h;  // 26 March
  CHECK(brussels.offset_at(spring - 1s) == 1h);
  CHECK(brussels.offset_at(spring) == 2h);
  CHECK(brussels.offset_at(std::chrono::sys_days(2050y / 7 / 1)) == 2h);
  CHECK(!brussels.occurrences(std::chrono::local_days(2023y / 3 / 26) + 150min));
  const auto doubled = brussels.occurrences(std::chrono::local_days(2023y / 10 / 29) + 150min).value();
  CHECK(format_instant(doubled.first) == "2023-10-29T00:30:00Z");
  CHECK(format_instant(doubled.last) == "2023-10-29T01:30:00Z");
  CHECK(TimeZone().offset_at(spring) == 0h);
  CHECK(TimeZone::named("UTC-3:30", {}).offset_at(spring) == -210min);
  CHECK_THROWS_WITH(TimeZone::named("Europe/Brussel", {"s.yaml", 3}),
                    Contains("s.yaml:3") && Contains("'Europe/Brussels'"));
}

TEST_CASE("A step gets the time-weighted mean of the series") {
  CHECK(on_grid(series_of(1h, {0.1, 0.7}), 20min, 20min, 4).values == Values{0.1, 0.1, 0.7, 0.7});
  CHECK(on_grid(series_of(15min, {1, 2, 3, 6, 8, 8, 8, 8}), 0h, 1h, 2).values == Values{3, 8});
  CHECK(on_grid(series_of(1h, {40, 80, 0}), 15min, 1h, 2).values == Values{50, 60});
}

TEST_CASE("A gap is an error unless it is filled or unused") {
  const TimeSeries series = series_of(1h, {10, missing, missing, 40});
  CHECK_THROWS_WITH(on_grid(series, 0h, 1h, 4), Contains("prices.csv:3") && Contains("fill: linear") &&
                                                    Contains("from 2023-01-01T01:00:00Z to 2023-01-01T03:00:00Z"));
  CHECK(on_grid(series, 0h, 1h, 1).values == Values{10});
  CHECK(on_grid(series, 3h, 1h, 1).values == Values{40});
  CHECK(on_grid(series, 0h, 1h, 4, filled(Fill::previous)).values == Values{10, 10, 10, 40});
  CHECK_THAT(on_grid(series, 0h, 1h, 4, filled(Fill::linear)).values, Catch::Approx(Values{10, 20, 30, 40}));
  CHECK(on_grid(series, 0h, 2h, 2, filled(Fill::constant, 2)).values == Values{6, 21});
  CHECK(on_grid(series, 0h, 30min, 8, filled(Fill::previous)).filled_steps == 4);
}

TEST_CASE("A short series is an error unless it repeats") {
  const TimeSeries series = series_of(1h, {1, 2, 3, missing});
  constexpr std::int64_t very_many = 1'000'000'000'000'000;
  CHECK_THROWS_WITH(on_grid(series, 0h, 1h, very_many, filled(Fill::previous)),
                    Contains("scenario.yaml:7") && Contains("rounds: 3") && Contains("repeat: true"));
  CHECK(on_grid(series, 1h, 1h, very_many, repeated()).values == Values{2, 3});
  CHECK(on_grid(series, 0h, 1h, very_many, repeated(2h)).values == Values{1, 2});
  CHECK(on_grid(series, 0h, 1h, 2, repeated(24h)).values == Values{1, 2});
  CHECK_THROWS_WITH(on_grid(series, 0h, 1h, 9, repeated(24h)), Contains("repeat: 3h"));
  CHECK_THROWS_WITH(on_grid(series, 0h, 1h, 9, repeated(90min)), Contains("whole number of periods"));
  CHECK_THROWS_WITH(on_grid(series, -1h, 1h, 2, repeated()), Contains("start: 2023-01-01T00:00:00Z"));
  CHECK_THROWS_WITH(on_grid(series, 3h, 1h, 2, repeated()), Contains("start: 2023-01-01T00:00:00Z"));
  CHECK_THROWS_WITH(on_grid(series_of(1h, {missing}), 0h, 1h, 1), Contains("has no values"));
}

}  // namespace
}  // namespace brpsim
