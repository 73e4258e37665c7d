// From a file on disk to text, however it was saved.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "engine/core/error.hpp"

namespace brpsim {

inline constexpr std::size_t largest_file_bytes = std::size_t{512} << 20;

// Throws InputError, at `named_at`, for a file that is missing, a folder, unreadable or too large.
std::string read_bytes(const std::filesystem::path& path, const Location& named_at);

// UTF-8 with \n line ends and no byte-order mark. A mark in the bytes wins over `encoding`, which is any name that
// iconv knows; with neither, UTF-8, UTF-16, UTF-32 and Windows-1252 are told apart by their bytes.
std::string decode_text(std::string bytes, const std::string& file, const std::string& encoding = "");

std::string read_text(const std::filesystem::path& path, const Location& named_at, const std::string& encoding = "");

}  // namespace brpsim
