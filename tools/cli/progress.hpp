#pragma once

#include <chrono>
#include <future>

#include "engine/parallel/pool.hpp"

namespace brpsim {

// Accompanies a long computation: draws a bar with the time left if standard error is a terminal, and watches for
// Ctrl-C.
class Progress {
 public:
  Progress() = default;
  ~Progress();

  // False once a signal asks to stop.
  bool keep_going(double share_done);
  [[nodiscard]] int signal() { return signals_.received(); }

 private:
  using Clock = std::chrono::steady_clock;

  void draw(double share_done);

  SignalWatch signals_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point drawn_at_ = start_;
  double share_at_start_ = -1;
  bool drawn_ = false;
};

// For work of unknown length: says what is going on once it has taken a second, and on a terminal for how long.
class Waiting {
 public:
  explicit Waiting(const char* activity);
  Waiting(const Waiting&) = delete;
  Waiting& operator=(const Waiting&) = delete;
  ~Waiting() { done_.set_value(); }

 private:
  std::promise<void> done_;
  std::future<void> announcer_;
};

}  // namespace brpsim
