#include "scenarios/src/log/log_file.hpp"

#include <fmt/format.h>

#include <fstream>

#include "scenarios/src/log/columns.hpp"

namespace brpsim {

LogFile::LogFile(const std::filesystem::path& path) : path_(path) {
  const Location where{path.string()};
  const std::string fix = "name the .h5 file that 'brpsim run' wrote";
  std::ifstream file(path, std::ios::binary);
  if (!std::filesystem::is_regular_file(path) || !file) throw InputError(where, "there is no such log to read", fix);
  std::string signature(4, '\0');
  file.read(signature.data(), std::ssize(signature));
  if (signature != "\x89HDF") throw InputError(where, "this is not an HDF5 file, so it is not a brpsim log", fix);

  reading([&] {
    root_ = hdf5::open_file(path);
    if (!root_.has_attribute("format_version") || !root_.has_attribute("brpsim_version")) {
      throw InputError(where, "this HDF5 file is not a brpsim log", fix);
    }
    if (const std::int64_t format = root_.integer_attribute("format_version"); format > log_format_version) {
      throw InputError(
          where,
          fmt::format("this log has the newer format {}; this brpsim reads up to {}", format, log_format_version),
          fmt::format("upgrade to brpsim {} or later", root_.text_attribute("brpsim_version")));
    }
  });
}

bool LogFile::complete() const {
  return reading([&] { return root_.integer_attribute("complete") == 1; });
}

void LogFile::require_complete() const {
  if (!complete()) {
    throw InputError({path_.string()}, "this log is unfinished (complete = 0): its run was stopped or is still going",
                     "wait for the run, or finish it with 'brpsim resume'");
  }
  if (root_.has_attribute("shards"))
    throw InputError({path_.string()}, "this log is only one shard of a run",
                     "join all the shards with 'brpsim merge'");
}

std::vector<std::string> LogFile::case_names() const {
  return reading([&] { return root_.group("cases").children(); });
}

InputError LogFile::damaged(const std::string& cause) const {
  return {
      {path_.string()}, "the log is damaged: " + cause, "copy it again from where it was made, or rerun its scenario"};
}

}  // namespace brpsim
