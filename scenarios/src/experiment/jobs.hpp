#pragma once

#include "scenarios/src/model/model.hpp"

namespace brpsim {

// Replications of one case that run side by side.
struct Job {
  std::size_t case_index = 0;
  std::vector<std::uint32_t> replications;
};

// Splits a case's replications into batches, at least `wanted` of them where that costs little. The split changes
// only the speed, never the numbers.
std::vector<Job> split_into_jobs(std::size_t case_index, std::size_t agents, std::size_t groups,
                                 const std::vector<std::uint32_t>& replications, std::size_t wanted);
// All of a model's replications.
std::vector<Job> split_into_jobs(const Model& model, std::size_t wanted = 1);

// One of several parts of an experiment that run apart.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;

  // Which of a case's `candidates` fall to it. Tiles of replications are dealt out in turn, so that every shard gets
  // some of every kind of case.
  [[nodiscard]] std::vector<std::uint32_t> share(const std::vector<std::uint32_t>& candidates, std::size_t case_index,
                                                 std::size_t cases) const;
};

std::vector<std::uint32_t> first_replications(std::size_t count);

}  // namespace brpsim
