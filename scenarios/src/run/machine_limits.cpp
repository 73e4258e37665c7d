#include "scenarios/src/run/machine_limits.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "engine/platform/platform.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;

double page_bytes() { return static_cast<double>(sysconf(_SC_PAGESIZE)); }

}  // namespace

std::optional<double> control_group_limit(const fs::path& root) {
  std::optional<double> lowest;
  // A container sees its own group at the top, and none of the path below that.
  const auto descend = [&](fs::path folder, const fs::path& group, const char* file) {
    const auto read = [&] {
      if (double bytes = 0; std::ifstream(folder / file) >> bytes) lowest = std::min(bytes, lowest.value_or(bytes));
    };
    read();
    for (const fs::path& step : group.relative_path()) {
      folder /= step;
      read();
    }
  };
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, group;
       std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, group);) {
    if (controllers.empty()) descend(root / "sys/fs/cgroup", group, "memory.max");
    if (("," + controllers + ",").find(",memory,") != std::string::npos)
      descend(root / "sys/fs/cgroup" / controllers, group, "memory.limit_in_bytes");
  }
  return lowest;
}

MemoryLimit memory_limit(std::size_t processes) {
  MemoryLimit limit{static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page_bytes(), "on this machine"};
  if (const auto bytes = control_group_limit(); bytes && *bytes < limit.bytes)
    limit = {*bytes, "under the limit of the control group"};
  limit.bytes /= static_cast<double>(processes);
  if (processes > 1) limit.source += " to each of " + std::to_string(processes) + " processes";
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) {
    const double left = std::max(0.0, static_cast<double>(space.rlim_cur) - mapped_but_not_resident_bytes());
    if (left < limit.bytes) limit = {left, "under the limit of the address space (ulimit -v)"};
  }
  return limit;
}

std::optional<double> free_disk_bytes(const fs::path& file) {
  std::error_code unknown;
  const fs::space_info space = fs::space(file.has_parent_path() ? file.parent_path() : ".", unknown);
  // Some network file systems report no size at all.
  if (unknown || space.capacity == 0) return std::nullopt;
  return static_cast<double>(space.available);
}

}  // namespace brpsim
