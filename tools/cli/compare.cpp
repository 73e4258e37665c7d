// The commands that print a log's numbers: compare and export.
#include "engine/parameters/check.hpp"
#include "engine/store/file.hpp"
#include "tools/analysis/comparison_output.hpp"
#include "tools/analysis/export.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/print_comparison.hpp"

namespace brpsim {
namespace {

// "FROM:TO", where either may be left out.
std::pair<std::optional<std::int64_t>, std::optional<std::int64_t>> span_in(const Arguments& arguments,
                                                                            const std::string& option) {
  if (!arguments.has(option)) return {};
  const std::string text = arguments.text(option);
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos)
    throw InputError({option + " " + text}, "this is not FROM:TO",
                     "write, for example, 5000:10000, which leaves out round 10000");
  const auto round = [&](const std::string& part) {
    return part.empty() ? std::nullopt
                        : std::optional(check_value(Value::of(part), spec::integer().at_least(0), option).integer());
  };
  return {round(text.substr(0, colon)), round(text.substr(colon + 1))};
}

void compare(const Arguments& arguments) {
  if (arguments.has("--burn-in") && arguments.has("--window"))
    throw InputError({}, "--burn-in and --window both say where to start", "give one of them");
  const auto [first, end] = span_in(arguments, "--window");
  const CompareOptions options{arguments.text("--baseline"), arguments.all("--metric"),
                               first ? first : arguments.integer("--burn-in", 0), end};
  const std::vector<std::string> logs = arguments.all("LOG");
  print_comparison(arguments, compare_logs({logs.begin(), logs.end()}, options));
}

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

void print_comparison(const Arguments& arguments, const Comparison& comparison, const std::string& closing) {
  if (arguments.has("--json")) {
    write_json(comparison, print_text);
  } else {
    Document document = describe(comparison);
    if (!closing.empty()) document.paragraph(closing);
    // These forms are saved and read elsewhere, without the terminal's warnings.
    if (arguments.has("--markdown") || arguments.has("--latex")) {
      for (const std::string& warning : comparison.warnings) document.paragraph("Note: " + warning + ".");
    }
    print_result(arguments, [&] { return document; }, {});
  }
  print_warnings(comparison.warnings);
}

Command compare_command() {
  return {"compare",
          "Compare the cases of one or more logs",
          {{"LOG", "", "Logs that 'run' wrote; with several, cases are named LOG:CASE", Option::Count::one_or_more},
           {"--baseline", "CASE", "The case that differences are taken from (default: the first)"},
           {"--burn-in", "N", "Measure from this round instead"},
           {"--window", "FROM:TO", "Measure these rounds instead; TO is left out"},
           {"--metric", "NAME", "A metric to follow along a sweep; may be repeated", Option::Count::repeated},
           json_option(),
           markdown_option(),
           {"--latex", "", "Print LaTeX", Option::Count::flag}},
          {"brpsim compare settlement-designs.h5 --baseline two_price",
           "brpsim compare before.h5 after.h5 --burn-in 15000 --markdown"},
          compare};
}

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
