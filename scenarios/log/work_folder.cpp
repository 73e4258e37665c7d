#include "scenarios/log/work_folder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/error.hpp"

namespace brpsim {

namespace fs = std::filesystem;

WorkFolder::WorkFolder(const fs::path& log) : path_(log.string() + ".parts") {
  std::error_code problem;
  fs::create_directory(path_, problem);
  if (problem) {
    throw InputError({log.string()}, "cannot write beside the log: " + problem.message(),
                     "choose another place with -o");
  }
  if (!lock_.emplace(path_ / "lock", File::Mode::open_or_create).try_lock()) {
    throw InputError({log.string()}, "another run is writing this log", "wait for it, or choose another name with -o");
  }
}

WorkFolder::~WorkFolder() {
  std::error_code ignored;
  fs::remove(draft(), ignored);
  fs::remove(path_ / "lock", ignored);
  fs::remove(path_, ignored);
}

std::vector<fs::path> WorkFolder::journals() const {
  std::vector<fs::path> paths;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_)) {
    if (entry.path().extension() == ".journal") paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

fs::path WorkFolder::new_journal() const {
  for (std::size_t number = journals().size();; ++number) {
    fs::path path = path_ / fmt::format("{:06}.journal", number);
    if (!fs::exists(path)) return path;
  }
}

void WorkFolder::discard_journals() {
  for (const fs::path& journal : journals()) fs::remove(journal);
}

}  // namespace brpsim
