#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "engine/platform/platform.hpp"

namespace brpsim {

struct PoolOptions {
  std::size_t threads = 1;
  // Called on the calling thread about ten times a second. It may throw, or set the stop flag.
  std::function<void()> on_tick;
};

// Runs work(0) to work(jobs - 1) on a thread pool, starting them in order. Once `stop` is set no more are started,
// and those that are running should return soon. The first exception sets it and is rethrown at the end.
void run_jobs(std::size_t jobs, const std::function<void(std::size_t)>& work, const PoolOptions& options,
              std::atomic<bool>& stop);

// While it exists, SIGINT and SIGTERM are noted instead of ending the process.
class SignalWatch {
 public:
  SignalWatch();
  ~SignalWatch();
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;

  // The signal's number, or 0.
  int received();

 private:
  struct Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace brpsim
