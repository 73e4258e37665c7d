#include "scenarios/src/experiment/jobs.hpp"

#include <algorithm>
#include <numeric>

namespace brpsim {

std::vector<Job> split_into_jobs(std::size_t case_index, std::size_t agents, std::size_t groups,
                                 const std::vector<std::uint32_t>& replications, std::size_t wanted) {
  // Wide batches share each event's overhead; narrow ones keep the learners' tables in cache.
  constexpr std::size_t ample_cells = 512;
  constexpr std::size_t widest = 32;
  const std::size_t group_size = agents / groups;
  const bool groups_fill_vectors = group_size >= 3 * tile_size;
  std::size_t width = tile_size;
  // Each group has its own overhead, so many small ones need wide batches however many BRPs there are.
  const std::size_t cells_a_lane = group_size < tile_size && groups > tile_size ? group_size : agents;
  while (width < widest && width * cells_a_lane < 2 * ample_cells && replications.size() >= 2 * width * wanted)
    width *= 2;
  if (group_size >= ample_cells || (groups_fill_vectors && replications.size() < tile_size * wanted)) width = 1;

  std::vector<Job> jobs;
  for (auto next = replications.begin(); next != replications.end();) {
    const auto left = static_cast<std::size_t>(replications.end() - next);
    const std::size_t take = left < tile_size && (groups_fill_vectors || left == 2) ? 1 : std::min(width, left);
    jobs.push_back({case_index, {next, next + static_cast<std::ptrdiff_t>(take)}});
    next += static_cast<std::ptrdiff_t>(take);
  }
  return jobs;
}

std::vector<Job> split_into_jobs(const Model& model, std::size_t wanted) {
  return split_into_jobs(0, model.agents(), model.groups(), first_replications(model.replications), wanted);
}

std::vector<std::uint32_t> Shard::share(const std::vector<std::uint32_t>& candidates, std::size_t case_index,
                                        std::size_t cases) const {
  const std::size_t together = std::clamp<std::size_t>(candidates.size() * cases / count, 1, tile_size);
  const std::size_t dealt_before = case_index * ((candidates.size() + together - 1) / together);
  std::vector<std::uint32_t> own;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if ((dealt_before + i / together) % count == index) own.push_back(candidates[i]);
  }
  return own;
}

std::vector<std::uint32_t> first_replications(std::size_t count) {
  std::vector<std::uint32_t> replications(count);
  std::iota(replications.begin(), replications.end(), 0);
  return replications;
}

}  // namespace brpsim
