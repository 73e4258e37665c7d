#pragma once

#include "tools/history/assessment/assessment.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

// The effect of each reform, and how far to trust it.
Document answer_in_words(const Assessment& result);
// That with its warnings and one table, as the terminal shows it.
Document summarise(const Assessment& result);
// For a fit with no reform, whose scenario is at `path`.
Document summarise_fit(const Assessment& result, const std::string& path);

TextTable reforms_table(const Assessment& result);
TextTable fit_table(const Assessment& result);
Document describe_reform(const Assessment& result, std::size_t regime);
Document describe_fit(const Assessment& result);
Document describe_unknowns(const Assessment& result);
Document describe_gaming(const Assessment& result);
Document describe(const Assessment& result);

Value as_json(const Assessment& result);
std::vector<Section> assessment_sections(const Assessment& result);

// The typical setting as a scenario that reads `data_file`, with the assessment's notes.
std::string scenario_to_keep(const Assessment& result, const std::string& data_file);

// The best paid of those that clearly pay; null if none does.
const StrategyVerdict* best_paid_in(const Scrutiny& scrutiny);

}  // namespace brpsim
