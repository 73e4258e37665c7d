// How a file of bids was understood.
#pragma once

#include "engine/parameters/value.hpp"
#include "scenarios/src/data/ladder_history.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

// Its products over time, or its one standing ladder; nothing if it holds no bids.
std::vector<LadderHistory> ladders_in(const DataFile& file);

void add_ladder_summary(Document& document, const std::string& file, const std::vector<LadderHistory>& histories);
Value ladder_summary_json(const std::string& file, const std::vector<LadderHistory>& histories);

}  // namespace brpsim
