#include "tools/cli/print_comparison.hpp"

#include "tools/analysis/answer.hpp"
#include "tools/analysis/comparison_output.hpp"
#include "tools/analysis/result_checks.hpp"

namespace brpsim {

void print_comparison(const Arguments& arguments, const Comparison& comparison, const std::vector<std::string>& logs) {
  if (arguments.has("--json")) {
    write_json(comparison, print_text);
  } else {
    Document document = summarise(comparison);
    if (wants_details(arguments)) document.append(describe(comparison));
    const std::string log = shell_word(logs.front());
    if (arguments.command != "compare") document.command("Log", logs.front());
    if (!wants_details(arguments)) {
      const std::string compare =
          arguments.command == "compare" ? arguments.typed : arguments.program + " compare " + log;
      document.command("Every figure", compare + " --details");
    }
    if (logs.size() == 1 && !is_for_saving(arguments)) document.command("Next", arguments.program + " report " + log);
    print_result(arguments, [&] { return document; }, {});
  }
  if (shows_warnings_itself(arguments)) return;
  print_warnings(comparison.warnings);
  print_warnings(raised_checks(comparison));
}

}  // namespace brpsim
