#include "tools/cli/print_comparison.hpp"

#include "tools/analysis/comparison_output.hpp"

namespace brpsim {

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

}  // namespace brpsim
