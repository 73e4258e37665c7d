// The first record of a journal says how to read the others. Its framing and its keys `format` and `release` are the
// same in every format, so that any release can tell that a journal is too new for it.
#pragma once

#include "engine/store/journal.hpp"
#include "scenarios/src/experiment/experiment.hpp"

namespace brpsim {

inline constexpr int journal_format_version = 1;

// More rounds or replications leave the mark as it is.
void mark_journal(JournalWriter& journal, const Experiment& experiment);

// The layout of each case of a journal.
struct JournalLayouts {
  std::vector<CaseLayout> distinct;
  std::vector<std::size_t> by_case;
  bool is_of_first_release = false;

  [[nodiscard]] const CaseLayout& of(std::size_t case_index) const { return distinct.at(by_case.at(case_index)); }
};

// Empty if the file has no mark. Throws InputError if it is of a newer format or of another run.
std::optional<JournalLayouts> read_mark(const std::filesystem::path& journal, const Experiment& experiment);

}  // namespace brpsim
