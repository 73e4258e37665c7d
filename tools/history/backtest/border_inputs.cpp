#include "tools/history/backtest/border_inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/collection.hpp"
#include "scenarios/src/data/file_set.hpp"
#include "scenarios/src/data/ladder_file.hpp"

namespace brpsim {
namespace {

using namespace border_input;

bool is_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

bool is_limit(Index input) { return input == volume || input == import_capacity || input == export_capacity; }
std::string option_of(Index input) { return "--" + names[input]; }

// The files that are not a ladder without times, which goes to `inputs`.
std::vector<DataFile> take_standing_ladder(const BorderRequest& request, BorderInputs& inputs) {
  std::vector<DataFile> timed;
  const auto take = [&](const DataFile& file, bool must_be_ladder) {
    inputs.paths.push_back(file.path.string());
    if (!(must_be_ladder || is_standing_ladder(file)) || !read_ladder_histories(file).empty())
      return timed.push_back(file);
    if (inputs.standing_ladder)
      throw InputError(file.named_at, "this is a second ladder without times", "put all its bids in one file");
    inputs.standing_ladder = read_ladder(file);
  };
  for (const DataFile& file : request.files) take(file, false);
  for (const DataFile& file : request.ladder_files) take(file, true);
  return timed;
}

class BorderSeriesFinder {
 public:
  BorderSeriesFinder(const BorderRequest& request, const Collection& files, BorderInputs& inputs)
      : request_(request), files_(files), inputs_(inputs) {}

  // As the user named it, or else by its role in an operator's layout.
  void find(Index input, const std::vector<Role>& roles = {}) {
    const std::vector<std::string>& named = request_.named[input];
    BorderInput& found = inputs_.values[input];
    if (named.empty()) found.series = unnamed(files_, input, roles, input == spot);
    if (named.size() == 1 && is_limit(input)) found.constant = parse_number(named.front(), '.');
    if (found.constant && *found.constant < 0)
      throw InputError({option_of(input)}, named.front() + " is negative", "give its size in MW, with no sign");
    if (named.empty() || found.constant) return;
    std::vector<TimeSeries> parts;
    parts.reserve(named.size());
    for (const std::string& name : named) parts.push_back(by_name(name, input, roles));
    found.series = join_series(std::move(parts));
  }

  // The file that the spot price came from knows the home market's clock.
  [[nodiscard]] const Dataset* home() const { return home_; }

 private:
  std::optional<TimeSeries> look_up(const Collection& files, Index input, Role role, const std::string& column) {
    const Dimension dimension = is_limit(input) || input == imbalance ? Dimension::power : Dimension::price;
    Collection::Wanted wanted{role, dimension, column, option_of(input)};
    if (input == imbalance) wanted.positive_is_short = request_.positive_is_short;
    std::optional<TimeSeries> series = files.find(wanted);
    if (!series || input != spot) return series;
    for (const Dataset& dataset : files.datasets()) {
      if (std::ranges::count(dataset.columns(), series->name, &ColumnInfo::name) > 0) home_ = &dataset;
    }
    return series;
  }

  std::optional<TimeSeries> unnamed(const Collection& files, Index input, const std::vector<Role>& roles,
                                    bool or_only_column) {
    for (const Role role : roles) {
      if (auto series = look_up(files, input, role, "")) return series;
    }
    if (!or_only_column || files.datasets().size() != 1 || files.datasets().front().columns().size() != 1)
      return std::nullopt;
    return look_up(files, input, Role::none, files.datasets().front().columns().front().name);
  }

  TimeSeries by_name(const std::string& name, Index input, const std::vector<Role>& roles) {
    // A header may hold a colon too, so only a file that exists counts as one.
    std::size_t colon = name.find(':');
    while (colon != std::string::npos && !is_file(name.substr(0, colon))) colon = name.find(':', colon + 1);
    const std::string path = name.substr(0, colon);
    const bool own_file = is_file(path);
    const Collection& files = own_file ? opened(path) : files_;
    const std::string column = !own_file ? name : colon == std::string::npos ? "" : name.substr(colon + 1);
    std::optional<TimeSeries> series =
        column.empty() ? unnamed(files, input, roles, true) : look_up(files, input, Role::none, column);
    if (series) return std::move(*series);
    throw InputError({own_file ? path : option_of(input)}, "it is not clear which column is meant",
                     fmt::format("write {} FILE:COLUMN; 'brpsim data FILE' lists the columns", option_of(input)));
  }

  const Collection& opened(const std::string& path) {
    if (!own_files_.contains(path)) {
      DataFile file = request_.files.front();
      file.path = path;
      file.named_at = {path};
      file.content.reset();
      for (const Condition& condition : file.where) *condition.is_used = true;
      const Collection& read = own_files_.emplace(path, expand(file)).first->second;
      if (std::ranges::count(inputs_.paths, path) == 0) {
        inputs_.paths.push_back(path);
        std::ranges::copy(read.notes(), std::back_inserter(inputs_.notes));
      }
    }
    return own_files_.at(path);
  }

  const BorderRequest& request_;
  const Collection& files_;
  BorderInputs& inputs_;
  std::map<std::string, Collection> own_files_;
  const Dataset* home_ = nullptr;
};

// Empty if nothing says. --timezone may be meant for another file, so an operator's own clock comes before it.
std::string local_zone_of(const BorderRequest& request, const Dataset* home) {
  if (!request.local_zone.empty()) return request.local_zone;
  const std::string& given = request.files.front().timezone;
  if (home == nullptr || home->market_zone().empty()) return given;
  return home->layout() == "plain table" && !given.empty() ? given : home->market_zone();
}

const TimeSeries* series_of(const BorderInputs& inputs, Index input) {
  const std::optional<TimeSeries>& series = inputs.values[input].series;
  return series ? &*series : nullptr;
}

void check_prices_differ(const TimeSeries& home, const TimeSeries& abroad) {
  if (home.file != abroad.file || home.name != abroad.name) return;
  throw InputError({home.file}, fmt::format("'{}' would be both the spot price and the foreign price", home.name),
                   "name two columns with --spot and --foreign, as FILE:COLUMN where the headers are the same");
}

void check_signs(BorderInputs& inputs) {
  for (const Index input : {volume, import_capacity, export_capacity}) {
    const std::optional<TimeSeries>& series = inputs.values[input].series;
    if (!series) continue;
    const auto row = std::ranges::find_if(series->observations, [](const Observation& one) { return one.value < 0; });
    if (row == series->observations.end()) continue;
    const Location where{series->file, row->line};
    if (input == volume) {
      throw InputError(where, fmt::format("'{}' is negative, which no traded volume is", series->name),
                       "name the column of the foreign market's turnover with --volume");
    }
    // An overbooked border is published with a negative capacity.
    inputs.notes.push_back(fmt::format("{}: '{}' is negative; such capacities count as 0", where.text(), series->name));
  }
}

}  // namespace

BorderInputs read_border_inputs(const BorderRequest& request) {
  BorderInputs inputs;
  const Collection files(take_standing_ladder(request, inputs));
  inputs.ladders = files.ladders();
  inputs.notes = files.notes();
  if (inputs.standing_ladder && !inputs.ladders.empty())
    throw InputError({"--ladder"}, "there are ladders with times and one without", "give only one kind");

  BorderSeriesFinder finder(request, files, inputs);
  finder.find(spot, {Role::day_ahead_price});
  if (!inputs.has(spot)) {
    throw InputError(request.files.front().named_at, "no column is known to be the home spot price",
                     "name it with --spot COLUMN; 'brpsim data FILE' lists the columns");
  }
  finder.find(foreign, {Role::day_ahead_price});
  check_prices_differ(*inputs.values[spot].series, *inputs.values[foreign].series);
  if (request.uses_volume) finder.find(volume);
  if (request.imports) {
    finder.find(import_capacity);
    finder.find(price_long, {Role::price_long, Role::imbalance_price});
  }
  if (request.exports) {
    finder.find(export_capacity);
    finder.find(price_short, {Role::price_short, Role::imbalance_price});
  }
  if (inputs.has_ladder() || (request.imports && !inputs.has(price_long)) ||
      (request.exports && !inputs.has(price_short))) {
    finder.find(imbalance, {Role::system_imbalance});
  } else if (!request.named[imbalance].empty()) {
    inputs.notes.emplace_back("the system imbalance is not used: the prices are recorded, and a replay needs --ladder");
  }

  check_signs(inputs);
  inputs.currency = common_currency({series_of(inputs, spot), series_of(inputs, foreign), series_of(inputs, price_long),
                                     series_of(inputs, price_short)});
  if (const TimeSeries* recorded = series_of(inputs, imbalance)) {
    const TimeSeries* prices = series_of(inputs, inputs.has(price_short) ? price_short : price_long);
    if (const auto assumed = check_sign(*recorded, prices, "with --positive short or --positive long"))
      inputs.notes.push_back(*assumed);
  }
  const std::string zone = local_zone_of(request, finder.home());
  if (zone.empty()) {
    inputs.notes.emplace_back("hours and years are in UTC; name the home market's clock with --local-zone");
  } else {
    inputs.zone = TimeZone::named(zone, {"--local-zone"});
  }
  return inputs;
}

}  // namespace brpsim
