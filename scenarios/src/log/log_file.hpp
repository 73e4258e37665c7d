#pragma once

#include "engine/core/error.hpp"
#include "engine/store/hdf5.hpp"

namespace brpsim {

// A log opened for reading. A missing, foreign or newer-format file is an InputError.
class LogFile {
 public:
  explicit LogFile(const std::filesystem::path& path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const hdf5::Group& root() const { return root_; }
  [[nodiscard]] bool complete() const;
  [[nodiscard]] bool is_of_first_release() const { return !root_.has_attribute("revision"); }
  void require_complete() const;

  [[nodiscard]] std::vector<std::string> case_names() const;
  [[nodiscard]] hdf5::Group case_group(const std::string& name) const { return root_.group("cases/" + name); }

  // Runs `read`, and reports what HDF5 cannot read as damage to this file.
  template <class Read>
  auto reading(Read read) const {
    try {
      return read();
    } catch (const hdf5::Error& problem) {
      throw damaged(problem.what());
    }
  }

 private:
  [[nodiscard]] InputError damaged(const std::string& cause) const;

  std::filesystem::path path_;
  hdf5::Group root_;
};

}  // namespace brpsim
