#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "scenarios/src/data/row_selection.hpp"
#include "tools/analysis/data_summary.hpp"
#include "tools/analysis/ladder_summary.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

// A market document has a column for each direction or price category, and their common name means them all.
std::vector<const ColumnInfo*> columns_meant(const Dataset& dataset, const std::string& name) {
  std::vector<const ColumnInfo*> meant;
  for (const ColumnInfo& column : dataset.columns()) {
    if (lower_case(column.name).find(lower_case(name)) != std::string::npos) meant.push_back(&column);
  }
  if (meant.size() > 1 && dataset.layout().starts_with("ENTSO-E market document")) return meant;
  return {&dataset.column(name)};
}

void print_series(const Arguments& arguments) {
  std::vector<std::vector<TimeSeries>> parts_by_column;
  std::string unit;
  const std::vector<DataFile> files = data_files(arguments);
  for (const DataFile& file : files) {
    const std::string path = file.path.string();
    const Dataset dataset(file);
    const std::vector<const ColumnInfo*> columns = columns_meant(dataset, arguments.text("--column"));
    for (const ColumnInfo* column : columns) {
      if (!unit.empty() && !column->unit.empty() && column->unit != unit) {
        throw InputError(
            {path}, fmt::format("'{}' is in {} here, but in {} in an earlier file", column->name, column->unit, unit),
            "print the files of each unit on their own");
      }
      if (unit.empty()) unit = column->unit;
      const bool goes_by_name =
          dataset.layout().starts_with("ENTSO-E market document") && column->name.find("(A0") != std::string::npos;
      auto parts = std::ranges::find_if(
          parts_by_column, [&](const auto& own) { return !goes_by_name || own.front().name == column->name; });
      if (parts == parts_by_column.end()) parts = parts_by_column.emplace(parts);
      parts->push_back(dataset.series(*column));
    }
    std::vector<std::string> notes;
    for (const std::string& note : dataset.notes()) notes.push_back(fmt::format("{}: {}", path, note));
    print_warnings(notes);
  }
  refuse_unused_conditions(files.front());
  std::vector<TimeSeries> joined;
  joined.reserve(parts_by_column.size());
  for (std::vector<TimeSeries>& parts : parts_by_column) joined.push_back(join_series(std::move(parts)));
  print_text(series_as_csv(joined));
}

void show_data(const Arguments& arguments) {
  if (arguments.has("--csv") && arguments.has("--json")) {
    throw InputError({"--csv"}, "it cannot be combined with --json", "leave one of them out");
  }
  if (arguments.has("--csv")) return print_series(arguments);
  const std::vector<DataFile> files = data_files(arguments);
  std::vector<std::string> paths;
  paths.reserve(files.size());
  for (const DataFile& file : files) paths.push_back(file.path.string());
  const std::string column = arguments.text("--column");
  // Calls one or both: a table of prices by volume level can hold series too.
  const auto read = [&](const std::string& path, const auto& on_ladders, const auto& on_series) {
    const DataFile& file = files[std::ranges::find(paths, path) - paths.begin()];
    const auto ladders = column.empty() ? ladders_in(file) : std::vector<LadderHistory>();
    if (ladders.empty() || ladders.front().has_series) on_series(Dataset(file));
    if (!ladders.empty()) on_ladders(ladders);
    if (path == paths.back()) refuse_unused_conditions(file);
  };
  const auto document = [&] {
    Document result;
    for (const std::string& path : paths) {
      read(
          path, [&](const auto& ladders) { add_ladder_summary(result, path, ladders); },
          [&](const Dataset& dataset) { add_data_summary(result, path, dataset, column); });
    }
    return result;
  };
  const auto json_of = [&](const std::string& path) {
    Value json;
    const auto add_ladders = [&](const auto& ladders) {
      const Value summary = ladder_summary_json(path, ladders);
      if (json.is_record()) return json.set("ladders", summary["ladders"]);
      json = summary;
    };
    read(path, add_ladders, [&](const Dataset& dataset) { json = data_summary_json(path, dataset, column); });
    return json;
  };
  print_result(arguments, document, [&] {
    return paths.size() == 1 ? json_of(paths.front()) : json_object({{"files", json_list(paths, json_of)}});
  });
}

}  // namespace

Command data_command() {
  return {"data",
          "Show how a data file is understood",
          with_data_options(
              {{"FILE", "", "A data file, archive, folder or pattern; with --csv, several are joined",
                Option::Count::one_or_more},
               {"--column", "NAME", "A header, or an unambiguous part of it"},
               {"--csv", "", "Print the column as time,value in UTC and in the file's unit", Option::Count::flag},
               json_option()}),
          {"brpsim data ods047.csv", "brpsim data prices-2022.csv prices-2023.csv --column Belgien --csv"},
          show_data};
}

}  // namespace brpsim
