#pragma once

#include "engine/store/hdf5.hpp"
#include "scenarios/src/experiment/experiment.hpp"
#include "scenarios/src/log/records.hpp"

namespace brpsim {

// Creates /cases/CASE. Everything but the streamed columns, which it leaves empty, follows from the replications'
// final states: `final_state(i)` is that of `replications[i]`.
void write_case(const hdf5::Group& cases, const CaseInfo& info, const std::vector<std::string>& point,
                const Model& model, const std::vector<std::uint32_t>& replications,
                const std::function<StoredState(std::size_t)>& final_state);

}  // namespace brpsim
