#pragma once

#include "scenarios/src/model/model.hpp"

namespace brpsim {

// A figure for each kind of number that a replication stores. The kinds compress differently.
struct StoredKinds {
  double round_columns = 0;
  double agent_columns = 0;
  double parties = 0;  // their state at the end
  double history = 0;
};

// What one case takes, in bytes.
struct CaseSize {
  StoredKinds stored;      // by a replication, before compression
  double bookkeeping = 0;  // by a replication: record headers and chunk indices
  double structure = 0;    // of the case's HDF5 groups and datasets
  double lane = 0;         // memory of a replication while it runs
  double summary = 0;      // memory of a replication's metrics
};

// Estimates are worked out in doubles, which do not overflow.
inline double count(std::size_t value) { return static_cast<double>(value); }

// From the counts alone, so it is as quick for any size.
CaseSize size_of(const Model& model);

}  // namespace brpsim
