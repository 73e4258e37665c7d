#include "scenarios/src/log/work_folder.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/core/error.hpp"

namespace brpsim {

namespace fs = std::filesystem;

void WorkFolder::lock() {
  std::error_code problem;
  fs::create_directory(path_, problem);
  if (problem == std::errc::no_space_on_device) throw std::system_error(problem, "cannot create " + path_.string());
  if (problem)
    throw InputError({log_.string()}, "cannot write beside the log: " + problem.message(),
                     "choose another place with -o");
  if (lock_.emplace(path_ / "lock", File::Mode::open_or_create).try_lock()) return;
  lock_.reset();
  throw InputError({log_.string()}, "another run is writing this log", "wait for it, or choose another name with -o");
}

WorkFolder::~WorkFolder() {
  if (!lock_) return;
  std::error_code ignored;
  fs::remove(draft(), ignored);
  fs::remove(path_ / "lock", ignored);
  fs::remove(path_, ignored);
}

std::vector<fs::path> WorkFolder::files_ending(const std::string& extension) const {
  std::vector<fs::path> paths;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_)) {
    if (entry.path().extension() == extension) paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

std::vector<fs::path> WorkFolder::journals() const {
  std::vector<fs::path> paths = files_ending(".journal");
  std::ranges::copy(files_ending(".checkpoint"), std::back_inserter(paths));
  return paths;
}

int WorkFolder::next_generation() const {
  int next = 0;
  for (const fs::path& path : journals()) next = std::max(next, generation_of(path) + 1);
  return next;
}

int WorkFolder::generation_of(const fs::path& file) {
  return static_cast<int>(std::strtol(file.filename().c_str(), nullptr, 10));
}

fs::path WorkFolder::journal(int generation, std::size_t process) const {
  return path_ / fmt::format("{:06}-{}.journal", generation, process);
}

fs::path WorkFolder::checkpoint(int generation, std::size_t case_index, std::uint32_t replication) const {
  return path_ / fmt::format("{:06}-{}-{}.checkpoint", generation, case_index, replication);
}

void WorkFolder::discard_work() const {
  for (const char* extension : {".checkpoint", ".journal", ".new"}) {
    for (const fs::path& path : files_ending(extension)) fs::remove(path);
  }
}

}  // namespace brpsim
