#pragma once

#include "tools/history/position/track_record.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

struct PositionStudy {
  std::vector<TradedPeriod> periods;
  PositionOptions options;
  PositionBacktest backtest;
  std::string prices;  // "the published prices"
  std::string currency;
  bool trades_at_index = false;
  std::vector<std::string> warnings;
};

Document summarise(const PositionStudy& study);
Document describe(const PositionStudy& study);
std::vector<std::string> assumptions_of(const PositionStudy& study);
Value as_json(const PositionStudy& study);
std::string as_csv(const PositionStudy& study);
std::vector<Section> position_sections(const PositionStudy& study);

}  // namespace brpsim
