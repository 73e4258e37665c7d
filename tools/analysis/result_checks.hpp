// The checks that follow from the cases' results, and how all checks are told.
#pragma once

#include "tools/analysis/comparison.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

// Fills in whether each case settled, used up its ladder, changes rank with the learner, or repeats another.
void check_results(Comparison& comparison);

// Every check that is raised, with the cases that share its words.
std::vector<std::string> check_warnings(const Comparison& comparison);

// One sentence for each kind of check that is raised, however many cases raise it.
std::vector<std::string> raised_checks(const Comparison& comparison);

// A row for each kind of check.
TextTable checks_table(const Comparison& comparison);

}  // namespace brpsim
