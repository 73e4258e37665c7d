#pragma once

#include <string>

#include "engine/time/time_series.hpp"
#include "scenarios/data/data_file.hpp"

namespace brpsim {

// One column of a data file, in the file's unit. `column` is its header or an unambiguous part of it, in any letter
// case, and may be empty if the file has one column of values. Throws InputError.
TimeSeries read_series(const DataFile& file, const std::string& column);

}  // namespace brpsim
