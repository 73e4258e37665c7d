// How files of time series were understood.
#pragma once

#include <string>
#include <vector>

#include "engine/parameters/value.hpp"
#include "scenarios/src/data/dataset.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

// Each file on its own, with all its columns or only the named one.
void add_data_summary(Document& document, const std::string& file, const Dataset& dataset, const std::string& column);
Value data_summary_json(const std::string& file, const Dataset& dataset, const std::string& column);

// "time,value", oldest first. A missing value is empty, and a time with no row in the file has none here.
std::string series_as_csv(const std::vector<TimeSeries>& columns);

}  // namespace brpsim
