#include "tools/analysis/comparison_output.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/print_comparison.hpp"

namespace brpsim {
namespace {

void compare(const Arguments& arguments) {
  print_comparison(arguments, compare_cases(LogFile(arguments.text("LOG")),
                                            {arguments.text("--baseline"), arguments.all("--metric")}));
}

}  // namespace

void print_comparison(const Arguments& arguments, const Comparison& comparison, const std::string& closing) {
  if (arguments.has("--json")) {
    write_json(comparison, print_text);
  } else {
    Document document = describe(comparison);
    if (!closing.empty()) document.paragraph(closing);
    print_result(arguments, [&] { return document; }, {});
  }
  print_warnings(comparison.warnings);
}

Command compare_command() {
  return {"compare",
          "Compare the cases of a log",
          {{"LOG", "", "A log that 'run' wrote", Option::Count::required},
           {"--baseline", "CASE", "The case that differences are taken from (default: the first)"},
           {"--metric", "NAME", "A metric to follow along a sweep; may be repeated", Option::Count::repeated},
           json_option(),
           markdown_option()},
          {"brpsim compare settlement-designs.h5 --baseline two_price", "brpsim compare study.h5 --json"},
          compare};
}

}  // namespace brpsim
