#include "scenarios/src/data/time_columns.hpp"

#include <algorithm>
#include <span>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/period_numbers.hpp"
#include "scenarios/src/data/reshaping.hpp"
#include "scenarios/src/data/serial_date.hpp"
#include "scenarios/src/data/stamp.hpp"

namespace brpsim {
namespace {

std::span<const Row> sample_of(const CellGrid& grid) {
  return {grid.rows.data(), std::min(grid.rows.size(), 2 * sample_rows)};
}

bool is_dated(std::string_view cell) {
  const std::optional<WrittenTime> time = parse_time(cell);
  return time && time->stamp.date;
}

InputError no_dates(const Location& where) {
  return {where, "no column holds dates that can be read",
          "give each row a time such as 2023-01-31T00:15:00+01:00 or 31.01.2023 00:15, not a serial number such as "
          "44957.01, and separate the cells with commas, semicolons or tabs"};
}

std::size_t most_dated_column(const CellGrid& grid) {
  std::vector<int> dates(1);
  for (const Row& row : sample_of(grid)) {
    dates.resize(std::max(dates.size(), row.cells.size()));
    for (std::size_t column = 0; column < row.cells.size(); ++column)
      dates[column] += is_dated(row.cells[column]) ? 1 : 0;
  }
  const auto most = std::max_element(dates.begin(), dates.end());
  if (*most == 0 && grid.rows.size() == 1) {
    throw InputError({grid.file, grid.rows.front().line}, "there are no rows of data under the header",
                     "export or download the file again");
  }
  if (*most == 0) throw no_dates({grid.file, grid.rows.front().line});
  return most - dates.begin();
}

std::optional<std::size_t> find_header(const CellGrid& grid, std::size_t date_column) {
  const std::span<const Row> rows = sample_of(grid);
  const auto dated = [&](const Row& row) { return is_dated(row.cell(date_column)); };
  // A title may hold a date too, but seldom a date and a number.
  auto first_record = std::find_if(rows.begin(), rows.end(), [&](const Row& row) {
    return dated(row) && std::any_of(row.cells.begin(), row.cells.end(), is_number);
  });
  if (first_record == rows.end()) first_record = std::find_if(rows.begin(), rows.end(), dated);

  std::optional<std::size_t> fallback;
  for (std::size_t index = first_record - rows.begin(); index-- > 0;) {
    const Row& row = rows[index];
    const std::string_view above_dates = row.cell(date_column);
    if (dated(row) || (!above_dates.empty() && is_digit(above_dates.front()))) continue;
    if (!above_dates.empty() && std::count(row.cells.begin(), row.cells.end(), "") + 1 == std::ssize(row.cells))
      continue;
    const bool has_name = std::any_of(row.cells.begin(), row.cells.end(),
                                      [](std::string_view cell) { return !is_missing(cell) && !is_number(cell); });
    if (has_name && !is_unit_row(row)) return index;
    fallback = index;
  }
  return fallback;
}

// "Time (CET)", "HourUTC", "UTC+1", "Europe/Brussels"
std::optional<TimeZone> zone_in(std::string_view text) {
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(" ()[],;", start), text.size());
    const std::string_view token = text.substr(start, end - start);
    if (token.find('/') != std::string_view::npos && token.size() > 8 && is_letter(token.front())) {
      if (const auto zone = TimeZone::find(token)) return zone;
    }
    start = end + 1;
  }
  std::string packed = lower_case(text);
  std::erase(packed, ' ');
  for (const std::string& word : words_of(text)) {
    if (word == "utc" || word == "gmt") {
      if (word == "gmt" && has_word(text, {"bst"})) continue;
      const std::size_t after = packed.find(word) + word.size();
      const std::string offset = packed.substr(after, packed.find_first_not_of("+-0123456789:", after) - after);
      return TimeZone(parse_utc_offset(offset).value_or(Duration(0)));
    }
    // "West" is more often a place.
    const ZoneAbbreviation* abbreviation = word == "west" ? nullptr : find_zone_abbreviation(word);
    if (abbreviation != nullptr) return TimeZone::find(abbreviation->region);
  }
  return std::nullopt;
}

// "All times in UTC" speaks of the stamps; "Export time 12:00 UTC" does not.
std::optional<TimeZone> zone_in_titles(const Table& table) {
  for (const std::string& title : table.titles) {
    const std::string_view before_offset = std::string_view(title).substr(0, title.find_first_of("+("));
    if (std::any_of(before_offset.begin(), before_offset.end(), is_digit)) continue;
    if (!has_word(title, {"time", "times", "timestamps", "timezone", "zeitzone", "zeiten", "tijdzone"})) continue;
    if (const auto zone = zone_in(title)) return zone;
  }
  return std::nullopt;
}

// What most cells at the top of a column hold, and what its header says.
struct Profile {
  std::size_t column = 0;
  bool dates = false;
  bool clocks = false;
  bool zones = false;
  bool past_midnight = false;
  bool offsets = false;
  bool named_start = false;
  bool named_end = false;
  bool bookkeeping = false;
  std::optional<TimeZone> zone;
};

Profile profile_of(const Table& table, std::size_t column) {
  Profile profile;
  profile.column = column;
  int filled = 0;
  int dates = 0;
  int clocks = 0;
  int zones = 0;
  for (const Row& row : sample_of(table.body)) {
    if (is_missing(row.cell(column))) continue;
    ++filled;
    if (parse_zone(row.cell(column))) ++zones;
    if (const auto time = parse_time(row.cell(column))) {
      ++(time->stamp.date ? dates : clocks);
      profile.past_midnight = profile.past_midnight || time->stamp.clock > Duration(0);
      profile.offsets = profile.offsets || time->stamp.offset;
    }
  }
  profile.dates = dates > 0 && 2 * dates >= filled;
  profile.clocks = 2 * clocks > filled;
  profile.zones = zones > 0 && zones == filled;
  if (!profile.dates && !profile.clocks) return profile;

  const std::string header = table.columns[column].label();
  profile.named_start = has_word(header, {"from", "start", "starting", "starttime", "begin", "beginning", "von",
                                          "beginn", "van", "od", "desde", "inizio", "début", "fra", "från"});
  profile.named_end = !profile.named_start &&
                      has_word(header, {"to",          "end",           "ending",      "endtime",   "until",  "till",
                                        "stop",        "bis",           "ende",        "tot",       "tm",     "eind",
                                        "fin",         "endzeit",       "eindtijd",    "einde",     "slut",   "sluttid",
                                        "slutt",       "koniec",        "konec",       "fine",      "hasta",  "fim",
                                        "lopetusaika", "päättymisaika", "intervalend", "periodend", "enddate"});
  profile.bookkeeping = has_word(
      header, {"created",  "published",  "publish",    "publication", "updated",     "update",         "modified",
               "exported", "issued",     "duration",   "version",     "revision",    "veröffentlicht", "aktualisiert",
               "erstellt", "publikacji", "zveřejnění", "mise",        "publicación", "pubblicazione",  "gepubliceerd"});
  profile.zone = zone_in(header);
  return profile;
}

// Higher for the column that leaves less to guess.
int merit(const Profile& profile) {
  return (profile.bookkeeping ? 0 : 16) + (profile.named_end ? 0 : 8) + (profile.past_midnight ? 4 : 0) +
         (profile.offsets || (profile.zone && profile.zone->is_fixed()) ? 3
          : profile.zone                                                ? 1
                                                                        : 0);
}

template <class Predicate>
const Profile* best(const std::vector<Profile>& profiles, Predicate qualifies) {
  const Profile* found = nullptr;
  for (const Profile& profile : profiles) {
    if (qualifies(profile) && (found == nullptr || merit(profile) > merit(*found))) found = &profile;
  }
  return found;
}

// It has few values, each of them many times.
bool is_label_of_series(const Table& table, std::size_t column) {
  std::set<std::string_view> values;
  for (const Row& row : sample_of(table.body)) values.insert(row.cell(column));
  return values.size() <= 3 && 2 * values.size() <= table.body.rows.size();
}

bool same_zone(const Profile& one, const Profile& other) {
  return !other.zone || (one.zone && one.zone->name() == other.zone->name());
}

// "PTE", "SettlementPeriod", "Hour", over whole numbers that change within a date.
bool counts_periods(const Table& table, std::size_t column, std::size_t date_column) {
  std::vector<std::string> words = words_of(table.columns[column].name);
  // Nested fields start with their parent's name, as "when_date" and "when_period" do.
  words.erase(words.begin(), std::ranges::mismatch(words, words_of(table.columns[date_column].name)).in1);
  const auto is_period_word = [](const std::string& word) {
    constexpr std::string_view period_words =
        " pte ptu isp mtu sp he qh period periode settlementperiod hour stunde uur quarter viertelstunde kwartier "
        "hodina hodiny perioda ora hora heure godzina timme tunti óra periodo "
        "interval sequence settlement trading delivery half ending of day number no nr ";
    return period_words.find(" " + word + " ") != std::string_view::npos;
  };
  if (words.empty() || !std::all_of(words.begin(), words.end(), is_period_word)) return false;
  const std::span<const Row> rows = sample_of(table.body);
  return std::all_of(rows.begin(), rows.end(), [&](const Row& row) { return parse_period_number(row.cell(column)); }) &&
         (rows.size() == 1 || rows[0].cell(column) != rows[1].cell(column) ||
          rows[0].cell(date_column) != rows[1].cell(date_column));
}

// Whether another column of the same clock, such as "00:00 - 00:15", shows that the stamps mark the ends.
bool ends_shown_by(const Table& table, const Profile& stamps, const Profile& other) {
  if (!other.clocks || !same_zone(stamps, other) || !same_zone(other, stamps)) return false;
  return std::ranges::all_of(
      sample_of(table.body).first(std::min<std::size_t>(table.body.rows.size(), 4)), [&](const Row& row) {
        const std::optional<WrittenTime> stamp = parse_time(row.cell(stamps.column));
        const std::optional<WrittenTime> span = parse_time(row.cell(other.column));
        if (!stamp || !span || stamp->end) return false;
        const std::optional<Duration> end = span->end         ? span->end->clock
                                            : other.named_end ? span->stamp.clock
                                                              : std::nullopt;
        return end && (*end - stamp->stamp.clock.value_or(Duration(0))) % std::chrono::days(1) == Duration(0);
      });
}

// Whether the stamps are neither end of the intervals in another column of the same clock. They are then of something
// else, such as the row's publication.
bool lies_outside(const Table& table, const Profile& stamps, const Profile& intervals) {
  if (!intervals.clocks || !stamps.past_midnight || stamps.offsets || stamps.zone || intervals.zone) return false;
  const Row& row = table.body.rows.front();
  const std::optional<WrittenTime> stamp = parse_time(row.cell(stamps.column));
  const std::optional<WrittenTime> span = parse_time(row.cell(intervals.column));
  return stamp && span && span->end && stamp->stamp.clock != span->stamp.clock &&
         stamp->stamp.clock != span->end->clock;
}

std::optional<std::size_t> changing_resolution(const Table& table, const std::vector<std::size_t>& candidates) {
  const std::vector<Row>& rows = table.body.rows;
  for (const std::size_t column : candidates) {
    const std::optional<Duration> first = parse_iso_duration(rows.front().cell(column));
    const auto differs = [&](const Row& row) { return parse_iso_duration(row.cell(column)) != first; };
    if (first && (rows.size() == 1 || std::ranges::any_of(rows, differs))) return column;
  }
  return std::nullopt;
}

}  // namespace

Table make_dated_table(CellGrid grid) {
  const auto has_date = [](const Row& row) { return std::any_of(row.cells.begin(), row.cells.end(), is_dated); };
  if (grid.described.layout.empty()) grid = with_a_date_in_each_row(std::move(grid));
  if (std::ranges::none_of(sample_of(grid), has_date)) grid = with_serial_dates_written_out(grid);
  const std::size_t date_column = most_dated_column(grid);
  const std::optional<std::size_t> header = find_header(grid, date_column);
  return make_table(std::move(grid), header, [&](const Row& row) { return is_dated(row.cell(date_column)); });
}

TimeColumns find_time_columns(const Table& table) {
  TimeColumns found;
  std::vector<Profile> profiles;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const Profile& profile = profiles.emplace_back(profile_of(table, column));
    if (!profile.dates && !profile.clocks && !profile.zones) found.others.push_back(column);
  }
  const Profile* stamp = best(profiles, [](const Profile& p) { return p.dates; });
  if (stamp == nullptr) throw no_dates(table.at(table.body.rows.front()));
  if (const Profile* day =
          best(profiles, [](const Profile& p) { return p.dates && !p.past_midnight && !p.bookkeeping; });
      day != nullptr &&
      std::ranges::any_of(profiles, [&](const Profile& other) { return lies_outside(table, *stamp, other); }))
    stamp = day;
  const Profile* clock =
      stamp->past_midnight ? nullptr : best(profiles, [](const Profile& p) { return p.clocks && !p.bookkeeping; });
  const Profile& timed = clock != nullptr ? *clock : *stamp;
  found.stamp = stamp->column;
  if (clock != nullptr) found.clock = clock->column;
  found.headed_as_start = timed.named_start;
  found.headed_as_end =
      timed.named_end ||
      (clock == nullptr && stamp->past_midnight &&
       std::ranges::any_of(profiles, [&](const Profile& other) { return ends_shown_by(table, *stamp, other); }));
  found.resolution = changing_resolution(table, found.others);
  found.stated_zone = timed.zone ? timed.zone : stamp->zone;

  if (const Profile* zone = best(profiles, [](const Profile& p) { return p.zones; });
      zone != nullptr && !found.stated_zone) {
    // A bidding zone may be called West, so the header must agree or the cells must be beyond doubt.
    if (!has_word(table.body.rows.front().cell(zone->column), {"west", "wet", "z"}) ||
        has_word(table.columns[zone->column].name, {"time", "timezone", "tz"})) {
      found.zone = zone->column;
    }
  }
  if (!found.stated_zone) found.stated_zone = zone_in_titles(table);

  // A column "Sequence" counts periods only where nothing else does. Beside times, it tells auctions apart.
  const bool has_times = timed.past_midnight || clock != nullptr;
  const auto counter = std::ranges::find_if(found.others, [&](std::size_t column) {
    return counts_periods(table, column, found.stamp) && !(has_times && is_label_of_series(table, column));
  });
  if (counter != found.others.end() && found.others.size() > 1) {
    if (!timed.past_midnight && clock == nullptr) found.period_number = *counter;
    found.others.erase(counter);
  }

  if (!found.headed_as_end) {
    const auto ends = [&](const Profile& p) { return p.named_end && !p.bookkeeping && same_zone(timed, p); };
    const Profile* end = best(profiles, [&](const Profile& p) { return ends(p) && p.dates; });
    const Profile* end_clock = best(profiles, [&](const Profile& p) { return ends(p) && p.clocks; });
    if (end != nullptr && (end->past_midnight || end_clock != nullptr || !timed.past_midnight)) found.end = end->column;
    if (end_clock != nullptr) found.end_clock = end_clock->column;
  }
  return found;
}

}  // namespace brpsim
