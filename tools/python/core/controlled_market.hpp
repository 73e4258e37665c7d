#pragma once

#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {

// Copies of one market that go a round at a time, with some parties' choices given from outside. Copies are
// replications, so they draw what those of a run would. Arrays are [copy][column].
class ControlledMarket {
 public:
  // The hour, the day-ahead price, and the last system imbalance and spread. Each BRP's last imbalance follows them.
  static constexpr std::size_t public_columns = 4;

  // Each of `controlled` is a group, as "NAME" or "ZONE/NAME", or one of it, as "GROUP[MEMBER]". Observations and
  // metrics are those of the first one's zone.
  ControlledMarket(Model model, const std::vector<std::string>& controlled, std::size_t copies);
  ControlledMarket(const ControlledMarket&) = delete;
  ControlledMarket& operator=(const ControlledMarket&) = delete;

  void reset(std::uint64_t seed, std::uint32_t first_replication, float* observations);
  // `metrics` is [metric][copy], in the order of market_quantities.
  void step(const double* positions, float* observations, double* costs, double* metrics);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] std::size_t copies() const { return copies_; }
  [[nodiscard]] std::size_t brps() const { return seats_.size(); }
  [[nodiscard]] std::vector<std::string> brp_names() const;

 private:
  struct Seat {
    std::size_t group = 0;
    std::size_t member = 0;
  };
  struct Slice {
    Slice(const Model& model, Batch lanes, std::size_t first);
    Batch batch;
    std::size_t first_copy;
    Simulation simulation;
    std::vector<Decision*> decisions;  // by seat
    std::vector<ByLane<const double>> metrics;
  };

  void add_seats(const std::string& name);
  void observe(Slice& slice, float* observations) const;

  Model model_;
  std::vector<PlacedDecision> decisions_;
  std::size_t copies_;
  std::vector<Seat> seats_;
  std::vector<std::unique_ptr<Slice>> slices_;
  std::int64_t round_ = 0;
};

}  // namespace brpsim
