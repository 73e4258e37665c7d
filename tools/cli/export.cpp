#include "tools/analysis/export.hpp"

#include <algorithm>

#include "tools/cli/commands.hpp"
#include "tools/cli/round_span.hpp"

namespace brpsim {
namespace {

void export_table(const Arguments& arguments) {
  const LogFile log(arguments.text("LOG"));
  const auto [first, end] = span_in(arguments, "--rounds");
  const std::string chosen = arguments.choice("--table", export_tables());
  const ExportRequest request{!chosen.empty()             ? chosen
                              : arguments.has("--rounds") ? "rounds"
                                                          : "summary",
                              arguments.all("--case"),
                              {first.value_or(0), end.value_or(RoundWindow().end)}};
  if (arguments.has("--rounds") && (request.table == "summary" || request.table == "groups")) {
    throw InputError({"--rounds"}, "the table '" + request.table + "' has no rounds",
                     "use 'brpsim compare --window' for means over other rounds");
  }
  if (first) {
    std::int64_t rounds = 0;
    for (const std::string& name : log.case_names())
      rounds = std::max(rounds, log.case_group(name).integer_attribute("rounds"));
    if (*first >= std::min(rounds, end.value_or(rounds))) {
      throw InputError({"--rounds " + arguments.text("--rounds")},
                       "this holds none of the log's " + std::to_string(rounds) + " rounds",
                       "choose a start below the end, and within the run");
    }
  }
  if (!arguments.has("--output")) return export_csv(log, request, print_text);
  const std::string path = arguments.text("--output");
  check_output(arguments, path, {log.path().string()});
  write_output(path,
               [&](File& file) { export_csv(log, request, [&](const std::string& piece) { file.write(piece); }); });
}

}  // namespace

Command export_command() {
  return {"export",
          "Write a table of a log as tidy CSV",
          {{"LOG", "", "A log that 'run' wrote", Option::Count::required},
           {"--table", "NAME", "summary (default), groups, rounds, agents, trace or policies"},
           {"--case", "CASE", "Only this case; may be repeated", Option::Count::repeated},
           {"--rounds", "FROM:TO", "Only these rounds; TO is left out"},
           {"-o,--output", "FILE.csv", "Where to write it (default: standard output)"},
           force_option()},
          {"brpsim export study.h5 > summary.csv",
           "brpsim export study.h5 --table rounds --case dual --rounds 10000:11000 -o dual.csv"},
          export_table};
}

}  // namespace brpsim
