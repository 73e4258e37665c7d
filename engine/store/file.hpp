// The file operations that durable writing needs and the standard library lacks. Failures throw std::system_error.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

namespace brpsim {

class File {
 public:
  enum class Mode { read, create, open_or_create };

  File(std::filesystem::path path, Mode mode);
  ~File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  void write(std::string_view bytes);
  void read(std::uint64_t offset, std::span<char> bytes) const;
  void sync();
  // Sets the disk to work on what is written so far, so that a later sync has less to wait for.
  void start_sync();
  // An advisory lock that ends with the process, however that ends. False if another holds it.
  [[nodiscard]] bool try_lock();

 private:
  [[noreturn]] void fail(const char* doing) const;

  std::filesystem::path path_;
  int descriptor_;
};

// Throws InputError unless a result can go there: never over one of its `inputs`, and over another file only by force.
void check_destination(const std::filesystem::path& path, const std::vector<std::filesystem::path>& inputs, bool force);

// Gives a finished file its name, so that a crash leaves either the old file or the whole new one.
void publish(const std::filesystem::path& finished, const std::filesystem::path& name);

}  // namespace brpsim
