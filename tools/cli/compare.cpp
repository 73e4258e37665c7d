#include "tools/cli/commands.hpp"
#include "tools/cli/print_comparison.hpp"
#include "tools/cli/round_span.hpp"

namespace brpsim {
namespace {

void compare(const Arguments& arguments) {
  if (arguments.has("--burn-in") && arguments.has("--window"))
    throw InputError({}, "--burn-in and --window both say where to start", "give one of them");
  const auto [first, end] = span_in(arguments, "--window");
  const CompareOptions options{arguments.text("--baseline"), arguments.all("--metric"),
                               first ? first : arguments.integer("--burn-in", 0), end};
  const std::vector<std::string> logs = arguments.all("LOG");
  print_comparison(arguments, compare_logs({logs.begin(), logs.end()}, options), logs);
}

}  // namespace

Command compare_command() {
  return {"compare",
          "Compare the cases of one or more logs",
          {{"LOG", "", "Logs that 'run' wrote; with several, cases are named LOG:CASE", Option::Count::one_or_more},
           {"--baseline", "CASE", "The case that differences are taken from (default: the first)"},
           {"--burn-in", "N", "Measure from this round instead"},
           {"--window", "FROM:TO", "Measure these rounds instead; TO is left out"},
           {"--metric", "NAME", "A metric to follow along a sweep; may be repeated", Option::Count::repeated},
           details_option(),
           json_option(),
           markdown_option(),
           {"--latex", "", "Print LaTeX", Option::Count::flag}},
          {"brpsim compare settlement-designs.h5 --baseline two_price",
           "brpsim compare before.h5 after.h5 --burn-in 15000 --markdown"},
          compare};
}

}  // namespace brpsim
