#include "tools/analysis/comparison_output.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/progress.hpp"
#include "tools/output/json.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

Audit quick_audit(const ReportSource& source, const Arguments& arguments) {
  constexpr std::int64_t most_rounds = 2000;
  Progress progress;
  AuditOptions options;
  for (const CaseResult* result : source.shown) options.cases.push_back(result->name);
  options.most_rounds = most_rounds;
  options.threads = thread_count(arguments);
  options.keep_going = [&](double share) { return progress.keep_going(share); };
  const std::optional<Audit> audit = audit_log(source.log, options);
  if (!audit) throw Interrupted{progress.signal(), "no report was written; --no-audit is quicker"};
  return *audit;
}

std::string options_typed(const Arguments& arguments) {
  std::string text = arguments.has("--no-audit") ? " --no-audit" : "";
  for (const std::string option : {"--baseline", "--metric"}) {
    for (const std::string& value : arguments.all(option))
      text.append(" ").append(option).append(" ").append(shell_word(value));
  }
  return text;
}

void report(const Arguments& arguments) {
  const LogFile log(arguments.text("LOG"));
  const std::string path = arguments.text("--output", log.path().stem().string() + ".html");
  check_output(arguments, path, {log.path().string()});
  const Comparison comparison = compare_cases(log, {arguments.text("--baseline"), arguments.all("--metric")});
  const ReportSource source(log, comparison);
  std::vector<Section> sections{answer_section(source), side_by_side_section(source)};
  log.reading([&] {
    for (const auto add :
         {add_behaviour_section, add_round_sections, add_payer_section, add_difference_sections, add_sweep_section,
          add_gaming_sections, add_wholesale_section, add_chain_sections, add_learning_section})
      add(source, sections);
    if (!arguments.has("--no-audit")) {
      const Audit audit = quick_audit(source, arguments);
      sections.push_back(audit_section(source, audit));
      add_strategy_ranking(source, audit, sections);
    }
    sections.push_back(findings_section(source));
    sections.push_back(methods_section(source, options_typed(arguments)));
    sections.push_back({"All figures", describe(comparison)});
  });
  write_output(path, to_page(comparison.name, sections));
  print_text(arguments.has("--json") ? to_json(json_object({{"report", path}})) + "\n" : "Report: " + path + "\n");
}

}  // namespace

Command report_command() {
  return {"report",
          "Write a log's results as one web page that works offline",
          {{"LOG", "", "A log of any level", Option::Count::required},
           {"-o,--output", "PAGE.html", "The page (default: the log's name with .html, in this folder)"},
           force_option(),
           {"--baseline", "CASE", "The case that differences are taken from (default: the first)"},
           {"--metric", "NAME", "A metric to follow along a sweep; may be repeated", Option::Count::repeated},
           {"--no-audit", "", "Leave out the audit, which simulates", Option::Count::flag},
           threads_option(),
           json_option()},
          {"brpsim report settlement-designs.h5", "brpsim report study.h5 -o page.html --baseline two_price"},
          report};
}

}  // namespace brpsim
