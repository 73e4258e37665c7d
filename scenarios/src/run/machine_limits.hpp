#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace brpsim {

struct MemoryLimit {
  double bytes = 0;
  std::string source;  // completes "... is available"
};

// The least of the physical memory, the control group's limit and what is left of the address space's. The first two
// are split among the processes.
MemoryLimit memory_limit(std::size_t processes);

// The lowest memory limit of this process's control groups and their ancestors, of version 1 or 2. `root` is where
// /proc and /sys are.
std::optional<double> control_group_limit(const std::filesystem::path& root = "/");

// On the file system where this file would go, if that says.
std::optional<double> free_disk_bytes(const std::filesystem::path& file);

}  // namespace brpsim
