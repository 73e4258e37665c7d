#pragma once

#include "scenarios/src/data/dataset.hpp"

namespace brpsim {

inline TimeSeries read_series(const DataFile& file, const std::string& column) {
  const Dataset dataset(file);
  return dataset.series(dataset.column(column));
}

}  // namespace brpsim
