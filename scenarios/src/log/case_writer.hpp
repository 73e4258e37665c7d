#pragma once

#include "engine/store/hdf5.hpp"
#include "scenarios/src/log/records.hpp"
#include "scenarios/src/model/model.hpp"

namespace brpsim {

struct CaseNames {
  std::string name;
  std::string design;
  std::string learner;
  std::vector<std::string> sweep_values;
};

// Creates /cases/CASE. Everything but the streamed columns, which it leaves empty, follows from the replications'
// final states: `final_state(i)` is that of `replications[i]`.
void write_case(const hdf5::Group& cases, const CaseNames& info, const Model& model,
                const std::vector<std::uint32_t>& replications,
                const std::function<StoredState(std::size_t)>& final_state);

}  // namespace brpsim
