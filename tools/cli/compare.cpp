#include "tools/analysis/comparison_output.hpp"
#include "tools/cli/commands.hpp"

namespace brpsim {
namespace {

void compare(const Arguments& arguments) {
  const Comparison comparison = compare_cases(LogFile(arguments.text("LOG")), {arguments.text("--baseline")});
  print_result(
      arguments, [&] { return describe(comparison); }, [&] { return as_json(comparison); });
  print_warnings(comparison.warnings);
}

}  // namespace

Command compare_command() {
  return {"compare",
          "Compare the cases of a log",
          {{"LOG", "", "A log that 'run' wrote", Option::Count::required},
           {"--baseline", "CASE", "The case that differences are taken from (default: the first)"},
           json_option(),
           markdown_option()},
          {"brpsim compare settlement-designs.h5 --baseline two_price", "brpsim compare study.h5 --json"},
          compare};
}

}  // namespace brpsim
