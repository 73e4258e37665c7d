#pragma once

#include "engine/parameters/value.hpp"
#include "scenarios/src/data/data_file.hpp"

namespace brpsim {

// One entry of `brps` for each row, as if it were written in YAML, laid over `defaults`. A header is a key, or a dotted
// path to one, and `sd` stands for `error.sd`.
std::vector<Value> read_brp_list(const DataFile& file, const Value& defaults);

}  // namespace brpsim
