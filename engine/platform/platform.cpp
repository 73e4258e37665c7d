#include "engine/platform/platform.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <thread>

#ifdef __linux__
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#endif

namespace brpsim {
namespace {

std::size_t cores_of([[maybe_unused]] pid_t process) {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(process, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace

std::size_t available_cores() { return cores_of(0); }
std::size_t parents_cores() { return cores_of(getppid()); }

void end_with_parent() {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

bool open_pipe(std::array<int, 2>& ends) {
#ifdef __linux__
  return pipe2(ends.data(), O_CLOEXEC) == 0;
#else
  return pipe(ends.data()) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
#endif
}

void start_writing_out([[maybe_unused]] int descriptor) {
#ifdef __linux__
  sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

std::string path_to_copy_of(std::string_view bytes) {
#ifdef __linux__
  const int descriptor = memfd_create("copy", 0);
  const std::string folder = "/proc/self/fd/";
#else
  std::FILE* file = std::tmpfile();
  const int descriptor = file != nullptr ? fileno(file) : -1;
  const std::string folder = "/dev/fd/";
#endif
  if (write(descriptor, bytes.data(), bytes.size()) != std::ssize(bytes)) return "";
  lseek(descriptor, 0, SEEK_SET);
  return folder + std::to_string(descriptor);
}

// Saving and reading a replication takes and frees a few buffers. Faulting them in each time costs more than the work.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

double mapped_but_not_resident_bytes() {
  double mapped = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return (mapped - resident) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

}  // namespace brpsim
