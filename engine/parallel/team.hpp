#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>

namespace brpsim {

// The processes that share one run. On its own it is a team of one.
class Team {
 public:
  virtual ~Team() = default;

  [[nodiscard]] virtual std::size_t rank() const { return 0; }
  [[nodiscard]] virtual std::size_t size() const { return 1; }
  // Waits for every process, and returns the largest of their values.
  virtual long largest(long value) { return value; }
  // Gives every process the bytes of process `from`.
  virtual void broadcast(std::string& /*bytes*/, std::size_t /*from*/) {}

  [[nodiscard]] bool leads() const { return rank() == 0; }

  // Every process does its step. If one throws, all do, so that none waits for ever. The others throw FailedElsewhere.
  void together(const std::function<void()>& step);
};

class FailedElsewhere : public std::runtime_error {
 public:
  explicit FailedElsewhere(bool from_bad_input)
      : std::runtime_error("another process of the run has stopped"), bad_input(from_bad_input) {}
  bool bad_input;
};

}  // namespace brpsim
