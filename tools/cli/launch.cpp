#include "tools/cli/launch.hpp"

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "engine/core/error.hpp"
#include "engine/platform/platform.hpp"

#ifdef BRPSIM_WITH_MPI
#include <mpi.h>
#endif

namespace brpsim {
namespace {

long from_environment(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? 0 : std::strtol(text, nullptr, 10);
}

#ifdef BRPSIM_WITH_MPI
class MpiTeam final : public Team {
 public:
  MpiTeam() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  ~MpiTeam() override { MPI_Finalize(); }

  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return size_; }

  // A blocking call would spin, and take a core from those still at work.
  long largest(long value) override {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_LONG, MPI_MAX, MPI_COMM_WORLD, &request);
    for (int done = 0; done == 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE))
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    return value;
  }

  void broadcast(std::string& bytes, std::size_t from) override {
    std::uint64_t size = bytes.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, static_cast<int>(from), MPI_COMM_WORLD);
    bytes.resize(size);
    MPI_Bcast(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, static_cast<int>(from), MPI_COMM_WORLD);
  }

 private:
  int rank_ = 0;
  int size_ = 1;
};
#endif

}  // namespace

std::unique_ptr<Team> join_team() {
  const long size = std::max({from_environment("OMPI_COMM_WORLD_SIZE"), from_environment("PMI_SIZE"),
                              std::getenv("PMIX_RANK") != nullptr ? from_environment("SLURM_STEP_NUM_TASKS") : 0});
  if (size <= 1) return std::make_unique<Team>();
#ifdef BRPSIM_WITH_MPI
  return std::make_unique<MpiTeam>();
#else
  throw InputError({}, "this brpsim was built without MPI", "install libopenmpi-dev and build again, or use --shard");
#endif
}

std::size_t processes_here() { return std::max(1L, from_environment("OMPI_COMM_WORLD_LOCAL_SIZE")); }

std::size_t cores_for_this_process() {
  if (processes_here() == 1) return available_cores();
  return std::clamp<std::size_t>(parents_cores() / processes_here(), 1, available_cores());
}

}  // namespace brpsim
