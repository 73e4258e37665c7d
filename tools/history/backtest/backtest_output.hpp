#pragma once

#include "tools/history/backtest/backtest.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

// The periods, and where each input came from.
Document describe_backtest_inputs(const Backtest& backtest);
Document describe_strategy(const Backtest& backtest, const StrategyBacktest& result);
Document summarise(const Backtest& backtest);
Document describe_backtest(const Backtest& backtest);
std::vector<Section> backtest_sections(const Backtest& backtest);
Value backtest_json(const Backtest& backtest);

std::vector<std::string> backtest_table_names();
std::string backtest_csv(const Backtest& backtest, const std::string& table);

}  // namespace brpsim
