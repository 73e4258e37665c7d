#include "tools/cli/record_options.hpp"

#include <fmt/format.h>

#include "engine/parameters/check.hpp"
#include "scenarios/src/data/brp_list.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/schema/yaml.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/cli/progress.hpp"
#include "tools/history/assessment/assessment_output.hpp"

namespace brpsim {
namespace {

// A type, a mapping in YAML, or a file with one mapping, a list of them or a scenario's `designs`.
std::vector<Value> regimes_written_in(const std::string& given, const std::string& option) {
  const bool is_file = given.ends_with(".yaml") || given.ends_with(".yml") || std::filesystem::is_regular_file(given);
  const bool is_type = given.find(':') == std::string::npos;
  const Value read = is_file ? read_yaml(given, {option}) : parse_yaml(is_type ? "type: " + given : given, option);
  std::vector<Value> written = (read.has("designs") ? read["designs"] : read).one_or_many();
  if (is_file && written.size() == 1 && written.front().has("balancing") && !written.front().has("name"))
    written.front().set("name", Value::of(std::filesystem::path(given).stem().string()));
  return written;
}

std::vector<Regime> regimes_from(const Arguments& arguments) {
  const std::vector<Value> written = regimes_written_in(arguments.text("--today"), "--today");
  if (written.size() != 1)
    throw InputError({"--today"}, "this is not one design", "give the rule under which the record was made");
  Regime today = regime_from(written.front(), nullptr);
  today.name = "today";
  std::vector<Regime> regimes;
  for (const std::string& given : arguments.all("--reform")) {
    for (const Value& reform : regimes_written_in(given, "--reform")) regimes.push_back(regime_from(reform, &today));
  }
  if (arguments.has("--reform") && regimes.empty())
    throw InputError({"--reform"}, "this holds no reform", "give a design, such as two_price");
  name_reforms(regimes);
  regimes.insert(regimes.begin(), today);
  return regimes;
}

Ranges ranges_from(const Arguments& arguments) {
  std::vector<std::string> given = arguments.all("--range");
  if (const std::optional<double> share = arguments.number("--share", 0.001, 1))
    given.push_back(fmt::format("share={}", *share));
  return ranges_with(given);
}

std::string data_file_beside(const std::string& scenario) {
  return std::filesystem::path(scenario).replace_extension(".csv").string();
}

}  // namespace

std::vector<Option> with_record_options(const std::vector<Option>& own) {
  std::vector<Option> options{
      {"FILE", "", "Files with the imbalance, its price or bids, and day-ahead prices", Option::Count::one_or_more}};
  options.insert(options.end(), own.begin(), own.end());
  options.insert(
      options.end(),
      {force_option(),
       {"--imbalance", "COLUMN", "The system imbalance, if the layout is not known"},
       {"--positive", "long|short", "What a positive imbalance means in that column"},
       {"--price", "COLUMN", "The imbalance price, if the layout is not known"},
       {"--day-ahead", "COLUMN", "The day-ahead price, if a file has several"},
       {"--intraday", "COLUMN", "An intraday price index, if the layout is not known"},
       {"--forecast", "COLUMN", "A day-ahead forecast of wind or solar infeed, if the layout is not known"},
       {"--outturn", "COLUMN", "The infeed that it forecast"},
       {"--range", "NAME=LOW:HIGH", "The range of an unknown: own, system, impact, caution or share; may be repeated",
        Option::Count::repeated},
       {"--brps", "COUNTxMW,...",
        "The population, such as 5x200,3x600,2x1500, or a file that lists it (default: BRPs sized to the data)"},
       threads_option(),
       details_option(),
       json_option(),
       markdown_option()});
  return with_data_options(std::move(options));
}

MarketRecord record_from(const Arguments& arguments, const std::vector<DataFile>& files, bool wants_evidence) {
  return read_record(files, {.imbalance = arguments.text("--imbalance"),
                             .price = arguments.text("--price"),
                             .day_ahead = arguments.text("--day-ahead"),
                             .positive = arguments.choice("--positive", {"long", "short"}),
                             .wants_evidence = wants_evidence,
                             .intraday = arguments.text("--intraday"),
                             .forecast = arguments.text("--forecast"),
                             .outturn = arguments.text("--outturn")});
}

// Each group takes its time in a fit, so a long list is pooled into four classes of size.
std::vector<PopulationGroup> population_from(const Arguments& arguments) {
  const std::string given = arguments.text("--brps");
  if (!std::filesystem::is_regular_file(given)) return parse_population(given);
  DataFile file;
  file.path = given;
  std::vector<PopulationGroup> groups;
  for (const Value& row : read_brp_list(file, Value::record())) {
    if (!row.has("size_mw") || !row.has("name"))
      throw InputError(row.where, "this row lacks a 'name' or a 'size_mw'", "give both");
    check_name(row["name"], "BRP group");
    const double count =
        row.has("count") ? check_value(row["count"], spec::integer().between(1, 1e6), "count").number : 1;
    groups.push_back({row["name"].text, static_cast<std::size_t>(count),
                      check_value(row["size_mw"], spec::number().above(0), "size_mw").number});
  }
  const std::vector<std::string> classes{"smallest", "small", "large", "largest"};
  if (groups.size() <= classes.size()) return groups;
  std::ranges::stable_sort(groups, {}, &PopulationGroup::size_mw);
  std::vector<PopulationGroup> pooled(classes.size(), {.name = {}, .count = 0});
  for (std::size_t index = 0; index < groups.size(); ++index) {
    const std::size_t place = index * classes.size() / groups.size();
    PopulationGroup& pool = pooled[place];
    pool.name = classes[place];
    pool.count += groups[index].count;
    pool.size_mw += (groups[index].size_mw - pool.size_mw) * static_cast<double>(groups[index].count) /
                    static_cast<double>(pool.count);
  }
  return pooled;
}

std::optional<Instant> split_from(const Arguments& arguments, const MarketRecord& record) {
  if (!arguments.has("--split")) return std::nullopt;
  return parse_instant(arguments.text("--split"), record.zone, {"--split"});
}

FittedMarket market_from(const Arguments& arguments, const std::vector<DataFile>& files) {
  // What is quick to check comes before the files are read.
  std::vector<Regime> regimes = regimes_from(arguments);
  ranges_from(arguments);
  std::vector<PopulationGroup> population = population_from(arguments);
  MarketRecord record = record_from(arguments, files, true);
  const std::optional<Instant> split = split_from(arguments, record);
  return {std::move(record), std::move(regimes), split, std::move(population)};
}

Assessment assessment_from(const Arguments& arguments, const FittedMarket& market, std::size_t settings, Team* team) {
  Progress progress;
  std::optional<Assessment> result =
      assess(market, {.ranges = ranges_from(arguments),
                      .settings = settings,
                      .threads = thread_count(arguments),
                      .team = team,
                      .keep_going = [&](double done) { return progress.keep_going(done); }});
  if (!result) throw Interrupted{progress.signal(), "Stopped. Nothing was written."};
  return std::move(*result);
}

void check_scenario_output(const Arguments& arguments, const std::string& path) {
  if (data_file_beside(path) == path)
    throw InputError({path}, "the scenario's data file takes this name", "end the name in .yaml");
  for (const std::string& output : {path, data_file_beside(path)})
    check_output(arguments, output, arguments.all("FILE"));
}

void write_scenario(const Assessment& result, const std::string& path) {
  const std::string data_file = data_file_beside(path);
  write_output(data_file, data_file_of(result.market, result.trials.front().behaviour));
  write_output(path, scenario_to_keep(result, std::filesystem::path(data_file).filename().string()));
}

}  // namespace brpsim
