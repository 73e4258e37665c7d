// What `settle` and `position` share: the options that read an operator's history and one party's files.
#pragma once

#include "tools/cli/command.hpp"
#include "tools/history/repricing/repricing.hpp"

namespace brpsim {

// The files, then `own`, then the others.
std::vector<Option> with_party_options(const std::vector<Option>& own);

// Checked. Empty without --design.
std::vector<Value> designs_from(const Arguments& arguments);
// Also checks that --report would replace no input.
RecordedPeriods history_from(const Arguments& arguments, const std::vector<DataFile>& files);

enum class OtherUnits { warn, refuse };
// Nothing without --schedule and --meter.
std::optional<PartyRecord> party_from(const Arguments& arguments, const RecordedPeriods& history,
                                      OtherUnits other_units, std::vector<std::string>& warnings);

}  // namespace brpsim
