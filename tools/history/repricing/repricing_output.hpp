#pragma once

#include "tools/history/repricing/repricing.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

struct SettledHistory {
  const RecordedPeriods& history;
  std::vector<Repricing> designs;
  std::vector<bool> is_common;  // by row
  std::optional<Bill> published;
  std::vector<std::string> warnings;
};

Document summarise(const SettledHistory& settled);
std::vector<Section> repricing_sections(const SettledHistory& settled);
Document describe(const SettledHistory& settled);
Value as_json(const SettledHistory& settled);
Value bill_json(const Bill& bill);
// Every row under every design.
std::string as_csv(const SettledHistory& settled);

}  // namespace brpsim
