#include "tools/analysis/audit_output.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/progress.hpp"

namespace brpsim {
namespace {

Audit audited(const Arguments& arguments) {
  Progress progress;
  AuditOptions options{arguments.all("--case"), arguments.integer("--rounds", 2), arguments.number("--range", 0, 1000),
                       thread_count(arguments), [&](double share) { return progress.keep_going(share); }};
  options.ranks_strategies = !arguments.has("--no-strategies");
  options.probe_mw = arguments.number("--probe-mw", 0.001, 1e6);
  std::optional<Audit> result = audit_log(LogFile(arguments.text("LOG")), options);
  if (!result) throw Interrupted{progress.signal(), "the audit was not finished"};
  return *result;
}

void audit(const Arguments& arguments) {
  const Audit result = audited(arguments);
  print_answer(arguments,
               {.summary = [&] { return summarise(result); },
                .details = [&] { return describe(result); },
                .json = [&] { return as_json(result); },
                .next = arguments.has("--details")
                            ? ShellCommand{"Next", arguments.program + " report " + shell_word(arguments.text("LOG"))}
                            : with_details(arguments)});
}

}  // namespace

Command audit_command() {
  return {"audit",
          "Find what each BRP could still gain by deviating, and rank the ways to game the design",
          {{"LOG", "", "A log of any level", Option::Count::required},
           {"--case", "CASE", "Audit only this case; may be repeated", Option::Count::repeated},
           {"--rounds", "N", "Rounds in each sample (default: those after the burn-in, or fewer in a large market)"},
           {"--range", "FRACTION", "Search positions at least this far each way, beyond the options"},
           {"--probe-mw", "MW", "The size of the strategies that the audit adds (default: half the mean imbalance)"},
           {"--no-strategies", "", "Leave out the ranking of gaming strategies", Option::Count::flag},
           threads_option(),
           details_option(),
           json_option(),
           markdown_option()},
          {"brpsim audit settlement-designs.h5", "brpsim audit study.h5 --case single --range 0.1 --json"},
          audit};
}

}  // namespace brpsim
