// Takes up what an earlier run stored, whose release may have had fewer metrics and columns. They are matched by name,
// and those that it lacked are NaN for the rounds that it did.
#pragma once

#include "scenarios/src/log/log_file.hpp"
#include "scenarios/src/log/work_folder.hpp"
#include "scenarios/src/run/progress_index.hpp"

namespace brpsim {

// Turns a finished log into records, so that it can be extended or merged like any work in progress.
void take_up_log(const LogFile& log, const Experiment& experiment, JournalWriter& journal, const Poll& poll);

// Checks every journal of the folder, and then rewrites the files that have another layout than this release's.
void take_up_journals(const WorkFolder& folder, const Experiment& experiment, const Poll& poll);

}  // namespace brpsim
