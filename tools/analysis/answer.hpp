// What a comparison comes to: which design costs society least, by how much, and for whom.
#pragma once

#include "tools/analysis/comparison.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

// A design under one learner, averaged over the sweep's points. Where there is only one design, it is a case.
struct Contender {
  std::string name;
  std::vector<const CaseResult*> cases;

  // By replication. Money is for a year.
  [[nodiscard]] std::vector<double> values(const std::string& metric) const;
  [[nodiscard]] std::vector<Stake> yearly_stakes() const;
};

struct YearlyChange {
  std::string party;
  Estimate gain;
};

struct Answer {
  enum class Verdict { alone, matters, too_small, unclear, untested };

  std::string metric;  // the cost to society, as far as the log has it
  std::string currency;
  std::vector<Contender> contenders;
  std::size_t baseline = 0;
  std::size_t best = 0;
  std::size_t rival = 0;  // the baseline, or the next best if the baseline is best
  std::string learner;    // if the scenario has several, and designs are compared
  Verdict verdict = Verdict::alone;
  Estimate best_cost;
  Estimate saving;  // a year, against the rival
  Estimate saving_share;
  std::vector<YearlyChange> changes;  // from the rival to the best; with one contender, its stakes

  explicit Answer(const Comparison& comparison);

  [[nodiscard]] Estimate mean(std::size_t contender, const std::string& name) const;
};

// How far the answer can be trusted comes last.
Document answer_in_words(const Comparison& comparison, const Answer& answer);
TextTable answer_table(const Answer& answer);
// The words, the checks that are raised and the table, as the terminal shows them.
Document summarise(const Comparison& comparison);
Value as_json(const Comparison& comparison, const Answer& answer);

// "the 'small' BRPs"
std::string party_in_words(const std::string& party);

}  // namespace brpsim
