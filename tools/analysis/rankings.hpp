#pragma once

#include "tools/analysis/comparison.hpp"

namespace brpsim {

// How two designs rank on one metric under each learner, by their paired difference.
struct Ranking {
  // holds: `lower` is clearly lower under every learner. flips: each is clearly lower under some.
  enum class Verdict { holds, flips, partly, undecided };

  std::string metric;
  std::vector<std::string> point;  // of the sweep
  std::string lower;
  std::string higher;
  std::vector<std::string> agreeing = {};
  std::vector<std::string> opposing = {};
  std::vector<std::string> unclear = {};
  bool flip_matters = false;

  [[nodiscard]] Verdict verdict() const;
  [[nodiscard]] std::string verdict_name() const;
};

// At each point of the sweep. Empty unless the cases cross several designs with several learners. With no `metrics`, by
// the main ones.
std::vector<Ranking> rank_designs(const std::vector<CaseResult>& cases, std::vector<std::string> metrics = {});

}  // namespace brpsim
