#include "tools/analysis/examination.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/parallel/pool.hpp"
#include "tools/analysis/behaviour_checks.hpp"
#include "tools/analysis/idle_settings.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

// A run of a few rounds is a trial of the file, and should be over at once.
bool is_trial_run(const Experiment& experiment) { return experiment.cases().front().rounds < 300; }

// The checks may simulate a quarter as much as the run did, or else a few seconds' worth. It is counted and not timed,
// so that the same cases are checked on any machine.
class CheckBudget {
 public:
  explicit CheckBudget(const Experiment& experiment) : market_work_(100 * experiment.settings()["steps"].number) {
    std::vector<Value> zones = experiment.settings().items_of("zones");
    zones.push_back(experiment.settings());
    for (const Value& zone : zones) {
      const Value* auction = zone.has("day_ahead") ? zone["day_ahead"].find("auction") : nullptr;
      if (auction != nullptr)
        market_work_ +=
            auction->has("lines") || auction->has("commitment_rounds") || auction->has("blocks") ? 1e6 : 1e3;
      if (zone.has("intraday") && zone["intraday"].has("book")) market_work_ += 5e3;
    }
    for (const CaseInfo& info : experiment.cases()) left_ += 0.25 * work(info, info.rounds, info.replications);
    if (!is_trial_run(experiment)) left_ = std::max(left_, 2e8);
  }
  // Of one setting. 0 if too few could be afforded to tell.
  [[nodiscard]] std::int64_t rounds_for_a_trial(const CaseInfo& info) const {
    const std::int64_t rounds = std::min<std::int64_t>(info.rounds, 2000);
    const double market = work(info, rounds, std::min(info.replications, FinalStates::most));
    return market < 3e7 && info.agents <= 5000 && info.groups <= 30 ? rounds : 0;
  }
  bool spend(const CaseInfo& info, std::int64_t rounds) {
    const double wanted = work(info, rounds, FinalStates::most);
    if (wanted > left_) return false;
    left_ -= wanted;
    return true;
  }

 private:
  [[nodiscard]] double work(const CaseInfo& info, std::int64_t rounds, std::size_t replications) const {
    return (static_cast<double>(info.agents) + market_work_) * static_cast<double>(rounds) *
           static_cast<double>(replications);
  }

  double market_work_;  // in agent-steps a round. One that calls a solver takes far longer
  double left_ = 0;
};

Check from_notices(const std::vector<std::string>& notices, const char* fix) {
  return notices.empty() ? Check::passed() : Check::raised(fmt::format("{}", fmt::join(notices, "; ")), fix);
}

struct IdleSearch {
  std::vector<IdleSetting> found;
  std::int64_t rounds = 0;
};

// Whether the run shows that a setting applied after all, in a round that the search did not reach.
bool applied_later(const IdleSetting& setting, const Comparison& comparison) {
  return (setting.key == "shortage_price" || setting.key == "surplus_price") &&
         std::ranges::any_of(comparison.cases,
                             [](const CaseResult& result) { return result.checks[CheckKind::ladder].is_raised(); });
}

void check_settings(const Model& model, const CaseInfo& info, const IdleSearch& idle, CaseResult& result) {
  std::vector<std::string> unread;
  std::vector<std::string> assumed;
  for (const Notice& notice : model.notices) {
    std::vector<std::string>& list = notice.kind == Notice::Kind::assumed ? assumed : unread;
    if (std::ranges::count(list, notice.message) == 0) list.push_back(notice.message);
  }
  std::vector<std::string> paths;
  for (const IdleSetting& setting : idle.found) {
    const auto names_it = [&](const std::string& message) {
      return message.find("'" + setting.key + "'") != std::string::npos;
    };
    if (setting.design.value_or(info.design_index) == info.design_index &&
        setting.learner.value_or(info.learner_index) == info.learner_index && std::ranges::none_of(unread, names_it))
      paths.push_back("'" + setting.path + "'");
  }
  if (!paths.empty()) {
    unread.push_back(fmt::format(
        "nothing reads {}: other values change no result{}", in_a_list(paths),
        idle.rounds < info.rounds ? " in the first " + counted(static_cast<double>(idle.rounds), "round") : ""));
  }
  result.checks.set(CheckKind::unread,
                    unread.empty() && idle.rounds == 0
                        ? Check::skipped("trying each number would take too long", "try a smaller market first")
                        : from_notices(unread, "remove what is not meant, or add what it works on"));
  result.checks.set(CheckKind::assumptions,
                    from_notices(assumed, "state this with the result, or replace it with your own figures"));
}

Comparison examined(const Experiment& experiment, const LogFile& log, const RunOptions& options) {
  Comparison comparison = compare_cases(log);
  CheckBudget budget(experiment);
  IdleSearch idle{.found = {}, .rounds = budget.rounds_for_a_trial(experiment.cases().front())};
  if (idle.rounds > 0) idle.found = find_idle_settings(experiment, idle.rounds, options.poll_at(1));
  std::erase_if(idle.found, [&](const IdleSetting& setting) { return applied_later(setting, comparison); });
  struct Pending {
    Model model;
    FinalStates states;
    CaseResult* result;
  };
  // Only one thread may read the log, so it reads for a few cases and all then simulate.
  std::vector<Pending> pending;
  const char* const why_not = is_trial_run(experiment) ? "a run of so few rounds is not checked for this"
                                                       : "it would take too long beside the run itself";
  const auto simulate = [&] {
    std::atomic<bool> stop = false;
    const auto work = [&](std::size_t job) {
      check_behaviour(pending[job].model, pending[job].states, *pending[job].result, stop);
    };
    const auto on_tick = [&] { stop = stop || (options.keep_going && !options.keep_going(1)); };
    run_jobs(pending.size(), work, {options.threads, on_tick}, stop);
    if (stop) throw Stopped();
    pending.clear();
  };
  for (std::size_t index = 0; index < comparison.cases.size(); ++index) {
    options.poll_at(1)();
    CaseResult& result = comparison.cases[index];
    Model model = experiment.model(index);
    check_settings(model, experiment.cases()[index], idle, result);
    for (const CheckKind kind : {CheckKind::equilibrium, CheckKind::edge, CheckKind::swings})
      result.checks.set(kind, Check::skipped(why_not, "run 'brpsim audit'"));
    if (budget.spend(experiment.cases()[index], rounds_to_check(model)))
      pending.push_back({std::move(model), {log, result.name}, &result});
    if (pending.size() >= options.threads) simulate();
  }
  simulate();
  return comparison;
}

}  // namespace

void examine_when_finished(RunOptions& options, std::optional<Comparison>& comparison) {
  options.annotate = [&comparison](const Experiment& experiment, const std::filesystem::path& draft,
                                   const RunOptions& given) {
    comparison = examined(experiment, LogFile(draft), given);
    hdf5::Group root = hdf5::amend_file(draft);
    for (const CaseResult& result : comparison->cases)
      root.group("cases/" + result.name).set_attribute("checks", to_json(result.checks.as_json(), false));
    root.close();
  };
}

}  // namespace brpsim
