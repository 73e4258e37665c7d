#pragma once

#include <chrono>
#include <functional>
#include <string>

namespace brpsim {

struct ChildResult {
  enum class Ending { finished, timed_out, failed };

  Ending ending = Ending::failed;
  std::string bytes = {};
};

// Runs `work` in a copy of this process, and brings back what it returns. That is for a library which cannot be
// stopped by the clock, or which a damaged file can crash. The copy has only the calling thread, so `work` must not
// wait for another. An exception in it counts as a failure.
ChildResult run_in_child(const std::function<std::string()>& work, std::chrono::duration<double> limit);

}  // namespace brpsim
