#pragma once

#include <functional>

#include "scenarios/src/log/log_file.hpp"

namespace brpsim {

// The rounds from `first` up to `end`.
struct RoundWindow {
  std::int64_t first = 0;
  std::int64_t end = std::numeric_limits<std::int64_t>::max();
};

// Reads a case's `rounds` or `agents` in pieces, so that a log of any size fits in memory.
class RoundStream {
 public:
  struct Piece {
    std::size_t replication_row = 0;
    std::int64_t first_round = 0;
    std::size_t rows = 0;
    std::vector<std::vector<double>> columns;  // each [row][agent]
  };

  RoundStream(const LogFile& log, const std::string& case_name, const std::string& table = "rounds");

  static bool exists(const LogFile& log, const std::string& case_name, const std::string& table = "rounds");
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::int64_t every() const { return every_; }

  void read(const std::vector<std::string>& columns, RoundWindow window,
            const std::function<void(const Piece&)>& visit) const;

 private:
  const LogFile& log_;
  hdf5::Group table_;
  std::vector<std::string> names_;
  hdf5::Shape shape_;
  std::int64_t every_ = 1;
};

}  // namespace brpsim
