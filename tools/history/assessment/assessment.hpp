// From a record to the effect of each reform.
#pragma once

#include "engine/parallel/team.hpp"
#include "tools/analysis/strategy_audit.hpp"
#include "tools/history/assessment/spread_of_answers.hpp"

namespace brpsim {

struct AssessmentOptions {
  Ranges ranges;
  std::size_t settings = 24;
  std::size_t threads = 1;
  Team* team = nullptr;                         // its processes share the settings, and each gets the whole result
  std::function<bool(double)> keep_going = {};  // is told the share that is done
};

// Of one regime, in the typical setting.
struct Scrutiny {
  Estimate gap;  // what all BRPs could still gain in a round, by their own measure of risk
  StrategyRanking strategies;
};

// Someone who gains `factor` times a metric.
struct Stakeholder {
  std::string party;
  std::size_t metric = 0;
  double factor = 1;
};

struct Assessment {
  const FittedMarket& market;
  Ranges ranges;
  std::size_t settings_tried = 0;
  std::vector<Trial> trials = {};  // those that are kept; the typical one is first
  std::vector<Quantity> metrics = {};
  std::vector<Scrutiny> scrutiny = {};   // by regime; empty with no reform
  std::vector<std::string> doubts = {};  // reasons not to rely on it
  std::vector<std::string> warnings = {};
  std::vector<std::string> assumptions = {};

  [[nodiscard]] std::size_t metric(const std::string& label) const;
  // The mean over the settings.
  [[nodiscard]] double today(std::size_t metric) const;
  // NaN if the record does not show it.
  [[nodiscard]] double recorded(std::size_t metric) const;
  [[nodiscard]] Change change(std::size_t regime, const std::string& label) const {
    return change_of(trials, regime, metric(label));
  }
  [[nodiscard]] std::vector<Stakeholder> stakeholders() const;
  [[nodiscard]] std::vector<RecordFigure> simulated_figures() const;
  // The median and the range over the settings; NaN if today's rule does not pass on dearer bids.
  [[nodiscard]] Estimate response() const;
};

// Nothing if `keep_going` stopped it. The market must outlive the result.
std::optional<Assessment> assess(const FittedMarket& market, const AssessmentOptions& options);

}  // namespace brpsim
