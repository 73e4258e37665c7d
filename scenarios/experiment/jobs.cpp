#include "scenarios/experiment/jobs.hpp"

#include <numeric>

namespace brpsim {

std::vector<Job> split_into_jobs(std::size_t case_index, const Model& model,
                                 const std::vector<std::uint32_t>& replications, std::size_t wanted) {
  // Wide batches share each event's overhead; narrow ones keep the learners' tables in cache.
  constexpr std::size_t ample_cells = 512;
  constexpr std::size_t widest = 32;
  const std::size_t group_size = model.agents() / model.groups.size();
  const bool groups_fill_vectors = group_size >= 3 * tile_size;
  std::size_t width = tile_size;
  while (width < widest && width * model.agents() < ample_cells && replications.size() >= 2 * width * wanted)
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

std::vector<std::uint32_t> all_replications(const Model& model) {
  std::vector<std::uint32_t> replications(model.replications);
  std::iota(replications.begin(), replications.end(), 0);
  return replications;
}

}  // namespace brpsim
