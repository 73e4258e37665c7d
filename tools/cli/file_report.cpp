#include "tools/cli/file_report.hpp"

#include <fmt/format.h>

#include "engine/core/version.hpp"
#include "scenarios/src/data/dataset.hpp"
#include "scenarios/src/data/file_set.hpp"
#include "scenarios/src/data/ladder_history.hpp"
#include "scenarios/src/model/inputs.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

std::string time_covered(const DataFile& file) {
  std::vector<Instant> edges;
  for (const LadderHistory& history : read_ladder_histories(file)) {
    for (const TimedBids& period : history.periods) edges.insert(edges.end(), {period.start, period.end});
  }
  if (edges.empty()) {
    const Dataset dataset(file);
    for (const RowInterval& row : dataset.axis().intervals) edges.insert(edges.end(), {row.start, row.end});
  }
  return edges.empty() ? ""
                       : format_instant(std::ranges::min(edges)) + " to " + format_instant(std::ranges::max(edges));
}

}  // namespace

Option report_option() { return {"--report", "PAGE.html", "Also write a web page that works offline"}; }

void write_file_report(const Arguments& arguments, const std::string& path, const std::string& title,
                       std::vector<Section> sections, const std::vector<DataFile>& files,
                       const std::vector<std::string>& assumptions) {
  Document& text = sections.emplace_back(Section{"Methods"}).text;
  for (const std::string& assumption : assumptions) text.bullet(capitalised(assumption) + ".");
  TextTable table{{"file", "covers", "checksum of its content"}, {}, 3};
  for (const DataFile& file : files)
    table.rows.push_back({file.path.filename().string(), time_covered(file), checksum_of(content_of(file))});
  text.table(table);
  text.command(fmt::format("To reproduce this with brpsim {}", version()), arguments.typed);
  write_output(path, to_page(title, sections));
}

}  // namespace brpsim
