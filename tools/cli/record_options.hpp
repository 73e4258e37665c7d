// What `assess` and `calibrate` share: the options that read a record, and the fit in equilibrium.
#pragma once

#include "tools/cli/command.hpp"
#include "tools/history/assessment/assessment.hpp"

namespace brpsim {

// The files first, then `own`, then the options that name columns and describe the population.
std::vector<Option> with_record_options(const std::vector<Option>& own);

MarketRecord record_from(const Arguments& arguments, const std::vector<DataFile>& files, bool wants_evidence);
std::vector<PopulationGroup> population_from(const Arguments& arguments);
std::optional<Instant> split_from(const Arguments& arguments, const MarketRecord& record);

// With --today, and each --reform.
FittedMarket market_from(const Arguments& arguments, const std::vector<DataFile>& files);
// Shows progress, and throws Interrupted on Ctrl-C.
Assessment assessment_from(const Arguments& arguments, const FittedMarket& market, std::size_t settings,
                           Team* team = nullptr);

// A fitted scenario has a data file beside it, with the same stem.
void check_scenario_output(const Arguments& arguments, const std::string& path);
void write_scenario(const Assessment& result, const std::string& path);

}  // namespace brpsim
