#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/store/file.hpp"

namespace brpsim {

// LOG.parts, beside the log: where a run keeps its journals and checkpoints until the log is whole.
class WorkFolder {
 public:
  explicit WorkFolder(const std::filesystem::path& log) : log_(log), path_(log.string() + ".parts") {}
  // Gives up the lock, and then removes the folder unless work remains in it.
  ~WorkFolder();

  // Makes the folder, and keeps other runs from the log. Of the processes of one run, only the first does this.
  void lock();
  [[nodiscard]] bool is_locked() const { return std::filesystem::exists(path_ / "lock"); }

  // Where a log is written before it takes its name.
  [[nodiscard]] std::filesystem::path draft() const { return path_ / "draft.h5"; }
  // The journals, oldest first, and then the checkpoints.
  [[nodiscard]] std::vector<std::filesystem::path> journals() const;
  // Each start or resume is a new generation, with a journal per process.
  [[nodiscard]] int next_generation() const;
  static int generation_of(const std::filesystem::path& file);
  [[nodiscard]] std::filesystem::path journal(int generation, std::size_t process) const;
  [[nodiscard]] std::filesystem::path checkpoint(int generation, std::size_t case_index,
                                                 std::uint32_t replication) const;

  void discard_work() const;

 private:
  [[nodiscard]] std::vector<std::filesystem::path> files_ending(const std::string& extension) const;

  std::filesystem::path log_;
  std::filesystem::path path_;
  std::optional<File> lock_;
};

}  // namespace brpsim
