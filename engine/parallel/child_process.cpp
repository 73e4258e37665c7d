#include "engine/parallel/child_process.hpp"

#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>

#include "engine/platform/platform.hpp"

namespace brpsim {
namespace {

// It leaves by _exit, so that it neither flushes nor closes anything of its parent's.
[[noreturn]] void act_as_child(const std::function<std::string()>& work, int to_parent) {
  end_with_parent();
  try {
    const std::string bytes = work();
    for (std::size_t sent = 0; sent < bytes.size();) {
      const ssize_t count = write(to_parent, bytes.data() + sent, bytes.size() - sent);
      if (count < 0 && errno != EINTR) _exit(1);
      sent += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    }
    _exit(0);
  } catch (...) {
    _exit(1);
  }
}

}  // namespace

ChildResult run_in_child(const std::function<std::string()>& work, std::chrono::duration<double> limit) {
  using Clock = std::chrono::steady_clock;
  std::array<int, 2> ends{};
  if (!open_pipe(ends)) throw std::system_error(errno, std::generic_category(), "cannot open a pipe");
  const pid_t child = fork();
  if (child == 0) act_as_child(work, ends[1]);
  const int fork_error = errno;
  close(ends[1]);
  if (child < 0) {
    close(ends[0]);
    throw std::system_error(fork_error, std::generic_category(), "cannot start a process");
  }

  ChildResult result;
  const auto deadline = Clock::now() + limit;
  int status = 0;
  bool has_ended = false;
  // Another thread's child may hold the pipe open, so its end is told by the process, and not by the pipe.
  while (result.ending != ChildResult::Ending::timed_out) {
    pollfd waiting{.fd = ends[0], .events = POLLIN, .revents = 0};
    std::array<char, 65536> piece;
    const bool is_ready = poll(&waiting, 1, has_ended ? 0 : 20) > 0;
    const ssize_t count = is_ready ? read(ends[0], piece.data(), piece.size()) : 0;
    if (count > 0) {
      result.bytes.append(piece.data(), static_cast<std::size_t>(count));
    } else if (has_ended) {
      break;
    } else {
      has_ended = waitpid(child, &status, is_ready ? 0 : WNOHANG) == child;
    }
    if (!has_ended && Clock::now() > deadline) result.ending = ChildResult::Ending::timed_out;
  }
  close(ends[0]);
  if (!has_ended) {
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
  } else if (WIFEXITED(status) && WEXITSTATUS(status) == 0) {
    result.ending = ChildResult::Ending::finished;
  }
  return result;
}

}  // namespace brpsim
