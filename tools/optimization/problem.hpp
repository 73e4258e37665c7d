// The `optimize` key of a scenario, and what a candidate design achieves in it.
#pragma once

#include <functional>

#include "engine/statistics/estimate.hpp"
#include "scenarios/src/experiment/experiment.hpp"

namespace brpsim {

struct Objective {
  std::string metric;
  double sign = 1;  // -1 to maximise
};

struct Constraint {
  std::string metric;
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
};

struct Candidate {
  std::vector<double> shares;      // of each parameter's range
  std::vector<double> parameters;  // as the design gets them
  std::vector<Estimate> objectives;
  std::vector<Estimate> constrained;
};

class DesignProblem {
 public:
  enum class Seeds { search, fresh };

  // `keep_going` is asked several times a second; when it says no, evaluate throws Stopped.
  DesignProblem(const Experiment& experiment, std::size_t threads, std::function<bool()> keep_going);

  // A whole run in which the BRPs learn from the start. All candidates meet the same draws.
  [[nodiscard]] Candidate evaluate(const std::vector<double>& shares, Seeds seeds) const;
  // How far a candidate lies outside its constraints, each relative to its bound's size.
  [[nodiscard]] double violation(const Candidate& candidate) const;

  std::string design;
  std::vector<Value> ranges;
  std::vector<Objective> objectives;
  std::vector<Constraint> constraints;
  std::size_t evaluations = 0;
  std::size_t front_points = 0;

 private:
  [[nodiscard]] Model model_at(const std::vector<double>& parameters) const;

  const Experiment& experiment_;
  std::size_t threads_;
  std::function<bool()> keep_going_;
  std::size_t case_index_ = 0;
};

}  // namespace brpsim
