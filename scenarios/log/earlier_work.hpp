// Takes up what an earlier run stored, whose release may have had fewer metrics and columns. They are matched by name,
// and those that it lacked are NaN for the rounds that it did.
#pragma once

#include "scenarios/log/log_file.hpp"
#include "scenarios/log/progress_index.hpp"
#include "scenarios/log/work_folder.hpp"

namespace brpsim {

// Turns a finished log into records, so that it can be extended or merged like any work in progress.
void take_up_log(const LogFile& log, const Experiment& experiment, JournalWriter& journal, const Poll& poll);

// Checks every journal of the folder, and then rewrites the files that have another layout than this release's.
void take_up_journals(const WorkFolder& folder, const Experiment& experiment, const Poll& poll);

}  // namespace brpsim
