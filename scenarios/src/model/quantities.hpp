#pragma once

#include "scenarios/src/model/model.hpp"

namespace brpsim {

// Such a metric is the highest reading of a replication, and not the mean.
inline bool is_peak(const std::string& name) {
  return name.starts_with("peak_imbalance_mw") && name.find('/') == std::string::npos;
}

// Those of every zone, and of each of its groups of BRPs.
const std::vector<Quantity>& market_quantities();
const std::vector<Quantity>& group_quantities();

// Each zone's in turn, with its suffix, and then the sums over several zones.
std::vector<Quantity> quantities_of(const Model& model);

// The index there of "brp_cost" or "small/position". Throws InputError.
std::size_t quantity_named(const Value& label, const Model& model);

// The index of a quantity that the model is known to have.
std::size_t row_of(const Model& model, const std::string& name);

}  // namespace brpsim
