#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/error.hpp"

struct zip;

namespace brpsim {

inline constexpr std::size_t most_unpacked_bytes = std::size_t{512} << 20;

InputError unpacks_too_far(const std::string& file);

// A zip file in memory. Throws InputError if it is damaged, and once more than the limit has been unpacked.
class ZipArchive {
 public:
  struct Entry {
    std::string name;
    std::size_t size = 0;
  };

  // The bytes must outlive the archive.
  ZipArchive(std::string_view bytes, std::string file);

  [[nodiscard]] std::vector<Entry> entries() const;
  // Whether it is an office program's file, and not a bundle of files.
  [[nodiscard]] bool is_document() const;
  // Nothing if there is no such entry.
  std::optional<std::string> unpack(const std::string& entry);

 private:
  std::string file_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_bytes_ = 0;
};

}  // namespace brpsim
