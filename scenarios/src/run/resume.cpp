#include "scenarios/src/run/resume.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "scenarios/src/experiment/stored_scenario.hpp"
#include "scenarios/src/log/saved_states.hpp"
#include "scenarios/src/run/assemble.hpp"
#include "scenarios/src/run/earlier_work.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;

// Files that are gone are no cause for doubt, since the log has copies. Files that differ are.
void refuse_changed_files(const LogFile& log, const StoredScenario& stored, const Experiment& experiment) {
  Inputs originals({stored.places.folder});
  for (const auto& file : checksums_by_name(experiment.inputs())) {
    const std::string& name = file.first;
    const bool is_log = !stored.places.copies.contains(name);
    std::string now = file.second;
    if (!is_log) {
      Value settings = Value::record();
      settings.set("file", Value::of(name));
      try {
        originals.open(settings, settings);
      } catch (const InputError&) {
        continue;
      }
      now = checksums_by_name(originals).at(name);
    }
    if (now == log.reading([&] { return log.root().text_attribute("checksum:" + name); })) continue;
    throw InputError({(stored.places.folder / name).string()}, "this file has changed since the run began",
                     is_log ? "put the earlier one back, or run the scenario again"
                            : "run the scenario again, or pass --stored-data to go on with the copy in the log");
  }
}

// True if it changes anything. A finished run can only grow; an unfinished one may also be cut short.
bool raise_to(Value& scenario, const std::string& key, std::optional<std::int64_t> wanted, const Experiment& experiment,
              bool finished) {
  if (!wanted) return false;
  if (std::ranges::count(experiment.sweep().keys(), key) > 0)
    throw InputError({}, fmt::format("'{}' is swept, so it cannot be extended", key), "run a new scenario");
  const std::int64_t now = experiment.settings()[key].integer();
  if (*wanted < now && finished)
    throw InputError({}, fmt::format("the run already has {} {}", now, key), "give the new total, which can only grow");
  scenario.set(key, Value::of(static_cast<double>(*wanted)));
  return *wanted != now;
}

void unpack(const std::vector<fs::path>& logs, const Experiment& experiment, const WorkFolder& folder,
            const Poll& poll) {
  folder.discard_work();
  JournalWriter journal(folder.journal(0, 0));
  try {
    mark_journal(journal, experiment);
    for (const fs::path& log : logs) take_up_log(LogFile(log), experiment, journal, poll);
    journal.sync();
  } catch (...) {
    folder.discard_work();
    throw;
  }
}

// The scenario and the checksums of its files.
std::string identity_of(const LogFile& log) {
  return log.reading([&] {
    std::string identity = log.root().text_attribute("scenario") + log.root().text_attribute("brpsim_version");
    for (const std::string& name : log.root().attributes()) {
      if (name.starts_with("checksum:")) identity += name + log.root().text_attribute(name);
    }
    return identity;
  });
}

void check_shards(const std::vector<fs::path>& paths) {
  const LogFile first(paths.front());
  std::vector<std::string> holders(shard_of(first).count);
  for (const fs::path& path : paths) {
    const LogFile log(path);
    const Shard shard = shard_of(log);
    const Location where{path.string()};
    if (!log.complete()) throw InputError(where, "this shard is unfinished", "finish it with 'brpsim resume'");
    if (shard.count != holders.size() || shard.index >= shard.count || identity_of(log) != identity_of(first)) {
      throw InputError(
          where,
          fmt::format(
              "this is not a shard of the same run as {}: the scenario, data, version or number of shards differs",
              first.path().string()),
          "merge only shards of one command");
    }
    if (!holders[shard.index].empty()) {
      throw InputError(where, fmt::format("shard {} is repeated: {} holds it too", shard.index, holders[shard.index]),
                       "name each shard once");
    }
    holders[shard.index] = path.string();
  }
  std::vector<std::size_t> missing;
  for (std::size_t index = 0; index < holders.size(); ++index) {
    if (holders[index].empty()) missing.push_back(index);
  }
  if (missing.empty()) return;
  throw InputError(
      {}, fmt::format("of {} shards, these are missing: {}", holders.size(), fmt::join(missing, ", ")),
      fmt::format("run each with --shard {}/{} and so on, and name them all", missing.front(), holders.size()));
}

}  // namespace

void resume_log(const Extension& extension, RunOptions options, Team& team) {
  WorkFolder folder(options.log);
  std::optional<StoredScenario> stored;
  std::optional<Experiment> experiment;
  bool complete = false;
  bool extends = false;
  team.together([&] {
    static_cast<void>(LogFile(options.log));
    if (team.leads()) folder.lock();
  });
  team.together([&] {
    const LogFile log(options.log);
    complete = log.complete();
    if (complete && !extension.rounds && !extension.replications) return;
    options.shard = shard_of(log);
    stored.emplace(log);
    experiment.emplace(stored->scenario, stored->places);
    if (!extension.stored_data) refuse_changed_files(log, *stored, *experiment);
    if (complete && stored->scenario.has("replicate_until")) {  // it starts again from what it had reached
      stored->scenario.set("replications",
                           Value::of(static_cast<double>(replications_in(log, experiment->cases().front().name))));
      experiment.emplace(stored->scenario, stored->places);
    }
    extends = raise_to(stored->scenario, "rounds", extension.rounds, *experiment, complete);
    extends = raise_to(stored->scenario, "replications", extension.replications, *experiment, complete) || extends;
    if (extends && options.shard.count > 1)
      throw InputError({options.log.string()}, "a shard cannot be extended on its own", "merge the shards first");
    if (extends) experiment.emplace(stored->scenario, stored->places);
  });
  team.together([&] {
    if (!team.leads()) return;
    if (complete && !extends) return folder.discard_work();
    if (extends) options.require_room(*experiment, options.plan(RunPlan::Work::extend, team.size()));
    if (!complete) take_up_journals(folder, *experiment, options.poll_at(0));
    if (!extends) return;
    // The finished log stays until all of it is safe in the journal.
    if (complete) unpack({options.log}, *experiment, folder, options.poll_at(0));
    write_unfinished_log(*experiment, options.shard, folder.draft());
    publish(folder.draft(), options.log);
  });
  if (!complete || extends) finish_run(*experiment, folder, options, team);
}

void merge_logs(const std::vector<fs::path>& shards, const RunOptions& options) {
  check_shards(shards);
  check_destination(options.log, shards, options.force);
  const StoredScenario stored{LogFile(shards.front())};
  const Experiment experiment = stored.finished_experiment();
  double stored_bytes = 0;
  for (const fs::path& shard : shards) stored_bytes += static_cast<double>(fs::file_size(shard));
  options.require_room(experiment, options.plan(RunPlan::Work::merge), stored_bytes);
  WorkFolder folder(options.log);
  folder.lock();
  const Poll poll = options.poll_at(1);
  unpack(shards, experiment, folder, poll);
  try {
    const ProgressIndex progress(experiment, folder.journals(), poll);
    LogScope scope;
    if (experiment.settings().has("replicate_until"))
      scope.replications = replications_in(LogFile(shards.front()), experiment.cases().front().name);
    assemble_log(experiment, scope, progress, folder.draft(), poll);
    if (options.annotate) options.annotate(experiment, folder.draft(), options);
  } catch (...) {
    folder.discard_work();
    throw;
  }
  folder.discard_work();
  publish(folder.draft(), options.log);
}

}  // namespace brpsim
