#pragma once

#include <optional>
#include <vector>

#include "engine/store/file.hpp"

namespace brpsim {

// LOG.parts, beside the log: where a run keeps its journals until the log is whole. Holding one locks the log
// against other runs.
class WorkFolder {
 public:
  explicit WorkFolder(const std::filesystem::path& log);
  // Removes the folder unless journals remain in it.
  ~WorkFolder();

  // Where a log is written before it takes its name.
  [[nodiscard]] std::filesystem::path draft() const { return path_ / "draft.h5"; }
  // Oldest first.
  [[nodiscard]] std::vector<std::filesystem::path> journals() const;
  [[nodiscard]] std::filesystem::path new_journal() const;

  void discard_journals();

 private:
  std::filesystem::path path_;
  std::optional<File> lock_;
};

}  // namespace brpsim
