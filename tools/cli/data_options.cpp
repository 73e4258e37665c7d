#include "tools/cli/data_options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "engine/time/zone.hpp"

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

}  // namespace

std::vector<Option> with_data_options(std::vector<Option> options) {
  options.insert(options.end(),
                 {{"--timezone", "ZONE", "For times with no offset, where the file does not say"},
                  {"--sheet", "NAME", "The sheet of a workbook"},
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
  for (const std::string& path : arguments.all("FILE")) files.push_back(data_file_from(arguments, path));
  return files;
}

}  // namespace brpsim
