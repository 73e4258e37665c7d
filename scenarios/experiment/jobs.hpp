#pragma once

#include "scenarios/model/model.hpp"

namespace brpsim {

// Replications of one case that run side by side.
struct Job {
  std::size_t case_index = 0;
  std::vector<std::uint32_t> replications;
};

// Splits a case's replications into batches, at least `wanted` of them where that costs little. The split changes
// only the speed, never the numbers.
std::vector<Job> split_into_jobs(std::size_t case_index, const Model& model,
                                 const std::vector<std::uint32_t>& replications, std::size_t wanted);

std::vector<std::uint32_t> all_replications(const Model& model);

}  // namespace brpsim
