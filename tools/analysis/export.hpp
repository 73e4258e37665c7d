#pragma once

#include "tools/analysis/round_stream.hpp"

namespace brpsim {

const std::vector<std::string>& export_tables();

struct ExportRequest {
  std::string table;
  std::vector<std::string> cases;  // empty: all
  RoundWindow window;
};

// Tidy CSV: a row per observation and a column per variable. It is handed to `write` in pieces.
void export_csv(const LogFile& log, const ExportRequest& request, const std::function<void(const std::string&)>& write);

}  // namespace brpsim
