#include "scenarios/src/run/journal_mark.hpp"

#include <fmt/format.h>

#include <iterator>
#include <sstream>

#include "engine/core/version.hpp"
#include "engine/parameters/check.hpp"
#include "engine/store/compression.hpp"
#include "scenarios/src/assembly/zone_parts.hpp"
#include "scenarios/src/experiment/stored_scenario.hpp"
#include "scenarios/src/log/columns.hpp"
#include "scenarios/src/log/records.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

// With the defaults that this release fills in, which may be more than the one that wrote it had.
std::string identity_of(const std::string& stored_yaml, const std::string& file, bool is_of_first_release) {
  Value scenario = parse_yaml(stored_yaml, file);
  if (is_of_first_release) keep_first_meaning(scenario);
  if (!scenario.has("sweep")) scenario = check_value(scenario, scenario_declaration());
  scenario.erase("rounds");
  scenario.erase("replications");
  return to_yaml(scenario);
}

Value list_of(const std::vector<std::string>& names) {
  Value list = Value::list();
  for (const std::string& name : names) list.items.push_back(Value::of(name));
  return list;
}

std::vector<std::string> texts_in(const Value& list) {
  std::vector<std::string> texts;
  texts.reserve(list.items.size());
  for (const Value& item : list.items) texts.push_back(item.text);
  return texts;
}

std::optional<JournalReader::Record> first_record(const std::filesystem::path& journal) {
  const JournalReader reader(journal);
  try {
    return reader.read(0);
  } catch (const std::system_error&) {
    throw;
  } catch (const std::runtime_error&) {
    return std::nullopt;  // torn, so the file counts as empty
  }
}

}  // namespace

void mark_journal(JournalWriter& journal, const Experiment& experiment) {
  Value layouts = Value::list();
  for (const CaseLayout& layout : experiment.layouts()) {
    Value& entry = layouts.items.emplace_back(Value::record());
    entry.set("metrics", list_of(layout.metrics));
    entry.set("columns", list_of(layout.columns));
  }
  std::string by_case;
  for (const CaseInfo& info : experiment.cases()) by_case += (by_case.empty() ? "" : " ") + std::to_string(info.layout);
  const std::string scenario = experiment.resolved_yaml();

  Value mark = Value::record();
  mark.set("format", Value::of(journal_format_version));
  mark.set("revision", Value::of(log_revision));
  mark.set("release", Value::of(std::string(version())));
  mark.set("layouts", std::move(layouts));
  mark.set("layout_of_each_case", Value::of(by_case));
  journal.append(MarkLabel{checksum(version()), checksum(scenario)}.label(), to_yaml(mark) + '\0' + scenario);
}

std::optional<JournalLayouts> read_mark(const std::filesystem::path& journal, const Experiment& experiment) {
  const std::optional<JournalReader::Record> record = first_record(journal);
  if (!record || !MarkLabel::from(record->label) || record->payload.empty()) return std::nullopt;
  const std::string file = journal.string();
  const std::size_t end = record->payload.find('\0');
  const Value mark = parse_yaml(record->payload.substr(0, end), file);
  if (const std::string format = mark.text_or("format", "");
      parse_setting_number(format).value_or(0) > journal_format_version) {
    throw InputError(
        {file},
        fmt::format("this journal has the newer format {}; this brpsim reads up to {}", format, journal_format_version),
        fmt::format("upgrade to brpsim {} or later", mark.text_or("release", "")));
  }

  JournalLayouts layouts;
  layouts.is_of_first_release = !mark.has("revision");
  for (const Value& entry : mark.items_of("layouts"))
    layouts.distinct.push_back({texts_in(entry["metrics"]), texts_in(entry["columns"])});
  std::istringstream by_case(mark.text_or("layout_of_each_case", ""));
  layouts.by_case.assign(std::istream_iterator<std::size_t>(by_case), {});
  if (layouts.by_case.size() != experiment.cases().size() ||
      identity_of(record->payload.substr(end + 1), file, layouts.is_of_first_release) !=
          identity_of(experiment.resolved_yaml(), file, false))
    throw InputError({file}, "this journal is from another run than the log", "remove its folder, and resume again");
  return layouts;
}

}  // namespace brpsim
