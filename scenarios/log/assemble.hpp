#pragma once

#include <functional>

#include "scenarios/experiment/experiment.hpp"

namespace brpsim {

// A log with the scenario and no results, which stands in the log's place while the run lasts.
void write_unfinished_log(const Experiment& experiment, const std::filesystem::path& path);

// Turns the journals of a finished run into its log. False if `keep_going` stopped it.
bool assemble_log(const Experiment& experiment, const std::vector<std::filesystem::path>& journals,
                  const std::filesystem::path& path, const std::function<bool()>& keep_going);

}  // namespace brpsim
