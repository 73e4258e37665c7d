// An append-only file of checksummed records. A writer that is killed leaves at most one torn record at the end,
// which readers ignore; an HDF5 file can be left unreadable as a whole.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>

#include "engine/store/file.hpp"

namespace brpsim {

// What a record is, in numbers whose meaning is up to the journal's user.
using RecordLabel = std::array<std::uint64_t, 7>;

class JournalWriter {
 public:
  // Starts a new file.
  explicit JournalWriter(const std::filesystem::path& path);

  // Both are safe from any thread. After one failure, every later append fails too, so a journal has no holes.
  void append(const RecordLabel& label, std::string_view payload);
  void sync() { file_.sync(); }

 private:
  std::mutex mutex_;
  File file_;
  std::exception_ptr failure_;
};

class JournalReader {
 public:
  struct Record {
    RecordLabel label{};
    std::uint64_t offset = 0;
    std::string payload;
  };

  explicit JournalReader(const std::filesystem::path& path);

  // Visits the records in order, up to the first that is torn or damaged.
  void scan(const std::function<void(const Record&)>& visit) const;
  // A record that scan has visited.
  [[nodiscard]] Record read(std::uint64_t offset) const;

 private:
  bool try_read(std::uint64_t offset, Record& record) const;

  File file_;
  std::uint64_t size_;
};

}  // namespace brpsim
