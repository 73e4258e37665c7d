#pragma once

#include "scenarios/src/data/record_tree.hpp"

namespace brpsim {

// Where JSON has an array of times beside arrays of values, makes a record of each time and its values.
void zip_parallel_arrays(RecordNode& record);

}  // namespace brpsim
