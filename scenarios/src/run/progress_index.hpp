#pragma once

#include <map>

#include "scenarios/src/experiment/experiment.hpp"
#include "scenarios/src/log/records.hpp"

namespace brpsim {

// Thrown from a `poll` to abandon what is being done.
struct Stopped {};
using Poll = std::function<void()>;

// How far each replication has got, going by a work folder's journals and checkpoints. A state counts only if every
// logged row before it is there too, so whatever is torn or lost is simply done again.
class ProgressIndex {
 public:
  ProgressIndex(const Experiment& experiment, const std::vector<std::filesystem::path>& journals, const Poll& poll);

  [[nodiscard]] std::int64_t rounds_done(std::size_t case_index, std::uint32_t replication) const;
  // For a replication with rounds done. Safe from any thread.
  [[nodiscard]] StoredState state(std::size_t case_index, std::uint32_t replication) const;
  [[nodiscard]] const std::vector<std::filesystem::path>& journals() const { return journals_; }

 private:
  struct Place {
    std::size_t journal = 0;
    std::uint64_t offset = 0;
    std::int64_t rounds = 0;
  };

  std::vector<std::filesystem::path> journals_;
  std::vector<std::map<std::uint32_t, Place>> latest_;
};

}  // namespace brpsim
