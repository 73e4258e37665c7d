#pragma once

#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {

// Copies of one market that go a round at a time, with some parties' choices given from outside. Copies are
// replications, so they draw what those of a run would. Arrays are [copy][column].
class ControlledMarket {
 public:
  // Each of `controlled` is a group, as "NAME" or "ZONE/NAME", or one of it, as "GROUP[MEMBER]". Observations and
  // metrics are those of the first one's zone.
  ControlledMarket(Model model, const std::vector<std::string>& controlled, std::size_t copies);
  ControlledMarket(const ControlledMarket&) = delete;
  ControlledMarket& operator=(const ControlledMarket&) = delete;

  void reset(std::uint64_t seed, std::uint32_t first_replication, float* observations);
  // `metrics` is [metric][copy], in the order of metric_names.
  void step(const double* positions, float* observations, double* costs, double* metrics);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] std::size_t copies() const { return copies_; }
  [[nodiscard]] std::size_t brps() const { return seats_.size(); }
  [[nodiscard]] std::vector<std::string> brp_names() const;
  [[nodiscard]] std::vector<std::string> observation_names() const;
  [[nodiscard]] std::size_t observation_size() const { return (observes_all ? 7 + 4 * brps() : 4 + brps()) + assets_; }
  [[nodiscard]] const std::vector<std::string>& metric_names() const { return metric_names_; }

  // Scripts for release 0.1.0 count on its columns, so the others are added only for BRPs that have information or an
  // intraday market, or on request.
  bool observes_all = false;

 private:
  std::size_t assets_ = 0;  // among the seats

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
  std::vector<std::string> metric_names_;
  std::vector<std::unique_ptr<Slice>> slices_;
  std::int64_t round_ = 0;
};

}  // namespace brpsim
