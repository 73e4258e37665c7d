#include "tools/cli/data_options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "engine/time/zone.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/file_set.hpp"
#include "scenarios/src/data/layout_keys.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

// `names` are those of the enumerators after `detect`.
template <class Setting>
Setting choice(const Arguments& arguments, const std::string& option, const std::vector<std::string>& names) {
  if (!arguments.has(option)) return Setting::detect;
  std::string given = lower_case(arguments.text(option));
  std::replace(given.begin(), given.end(), '-', '_');
  const auto found = std::find(names.begin(), names.end(), given);
  if (found == names.end())
    throw InputError({option}, fmt::format("'{}' is not a choice", given), suggest_name(given, names));
  return static_cast<Setting>(found - names.begin() + 1);
}

std::vector<Condition> conditions_of(const Arguments& arguments) {
  std::vector<Condition> conditions;
  for (const std::string& given : arguments.all("--where")) {
    const std::size_t equals = given.find('=');
    if (equals == std::string::npos || equals == 0)
      throw InputError({"--where " + given}, "this is not COLUMN=VALUE", "write, for example, --where PriceArea=DK1");
    const std::string column(trim(given.substr(0, equals)));
    auto same = std::ranges::find(conditions, column, &Condition::column);
    if (same == conditions.end()) same = conditions.insert(same, {column, {}});
    same->values.emplace_back(trim(std::string_view(given).substr(equals + 1)));
  }
  return conditions;
}

std::vector<std::shared_ptr<const FileLayout>> layouts_of(const Arguments& arguments) {
  std::vector<std::shared_ptr<const FileLayout>> layouts;
  for (const std::string& path : arguments.all("--layout")) {
    for (const Value& layout : read_yaml(path, {"--layout"}).one_or_many())
      layouts.push_back(std::make_shared<FileLayout>(layout_from(check_value(layout, layout_declaration(), "layout"))));
  }
  return layouts;
}

}  // namespace

std::vector<Option> with_data_options(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--timezone", "ZONE", "For times with no offset, where the file does not say"},
       {"--where", "COLUMN=VALUE", "Keep only these rows, to pick an area, product or sequence; may be repeated",
        Option::Count::repeated},
       {"--layout", "FILE", "YAML that declares a publisher's layout, or a list of them", Option::Count::repeated},
       {"--sheet", "NAME", "The sheet of a workbook, or the list in XML or JSON"},
       {"--country", "CODE", "Whose bids to take from a list that covers several (default: DE)"},
       {"--encoding", "NAME", "Such as windows-1250"},
       {"--date-order", "ORDER", "day_first or month_first"},
       {"--decimal", "MARK", "point or comma"},
       {"--stamps", "EDGE", "Whether times mark the start or the end of their intervals"},
       {"--resolution", "LENGTH", "How long a numbered period lasts, such as 15min"}});
  return options;
}

DataFile data_file_from(const Arguments& arguments, const std::string& path) {
  DataFile file;
  file.path = path;
  file.named_at = {path};
  file.timezone = arguments.text("--timezone");
  if (!file.timezone.empty()) TimeZone::named(file.timezone, {"--timezone"});
  file.where = conditions_of(arguments);
  file.layouts = layouts_of(arguments);
  file.sheet = arguments.text("--sheet");
  file.country = arguments.text("--country");
  file.encoding = arguments.text("--encoding");
  file.date_order = choice<DateOrder>(arguments, "--date-order", {"day_first", "month_first"});
  file.decimal = choice<DecimalMark>(arguments, "--decimal", {"point", "comma"});
  file.stamps = choice<Stamps>(arguments, "--stamps", {"start", "end"});
  file.resolution = parse_duration(arguments.text("--resolution"));
  if (arguments.has("--resolution") && !file.resolution) {
    throw InputError({"--resolution"}, fmt::format("'{}' is not a length of time", arguments.text("--resolution")),
                     "write it like 15min or 1h");
  }
  return file;
}

std::vector<DataFile> data_files(const Arguments& arguments) {
  std::vector<DataFile> files;
  // One set of conditions for all, since each need apply to only some.
  DataFile file = data_file_from(arguments, "");
  for (const std::string& path : arguments.all("FILE")) {
    file.path = path;
    file.named_at = {path};
    std::ranges::move(expand(file), std::back_inserter(files));
  }
  return files;
}

}  // namespace brpsim
