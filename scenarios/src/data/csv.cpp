#include "scenarios/src/data/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/stamp.hpp"

namespace brpsim {
namespace {

constexpr std::string_view usual_separators = ",;\t|";
constexpr std::size_t sample_bytes = 32768;

// The two are the same unless each row mixes them.
struct Separators {
  char first = ',';
  char second = first;

  [[nodiscard]] bool has(char letter) const { return letter == first || letter == second; }

  [[nodiscard]] std::size_t count_in(std::string_view line) const {
    std::size_t count = 0;
    bool quoted = false;
    for (const char letter : line) {
      quoted = quoted != (letter == '"');
      if (!quoted && has(letter)) ++count;
    }
    return count;
  }
};

// Reads rows one by one, and removes their quotes in place.
class RowReader {
 public:
  explicit RowReader(std::string& text) : text_(text) {}

  [[nodiscard]] std::string_view line_ahead() const {
    const std::string_view rest = std::string_view(text_).substr(std::min(at_, text_.size()));
    return rest.substr(0, rest.find('\n'));
  }

  bool next(Row& row, Separators separators) {
    separators_ = separators;
    if (at_ >= text_.size()) return false;
    row.line = line_;
    row.cells.clear();
    do {
      row.cells.push_back(next_cell());
    } while (separators_.has(text_[at_++]) && row.cells.size() <= most_columns);
    ++line_;
    return true;
  }

  // The first line with a quote that no cell's end matched, or 0.
  [[nodiscard]] int open_quote_line() const { return open_quote_line_; }

 private:
  [[nodiscard]] bool ends_cell(std::size_t at) const {
    return at >= text_.size() || separators_.has(text_[at]) || text_[at] == '\n';
  }

  [[nodiscard]] std::size_t after_spaces(std::size_t at) const {
    while (!ends_cell(at) && (text_[at] == ' ' || text_[at] == '\t')) ++at;
    return at;
  }

  [[nodiscard]] std::size_t closing_quote(std::size_t opening) const {
    std::size_t at = text_.find('"', opening + 1);
    while (at != std::string::npos && text_[at + 1] == '"') at = text_.find('"', at + 2);
    return at;
  }

  std::string_view next_cell() {
    const std::size_t start = after_spaces(at_);
    const std::size_t opening = text_[start] == '=' ? start + 1 : start;  // ="5" keeps a spreadsheet from converting it
    if (text_[opening] == '"') {
      const std::size_t closing = closing_quote(opening);
      if (closing != std::string::npos && ends_cell(after_spaces(closing + 1))) return unquote(opening, closing);
      if (text_.find('\n', opening) <= closing && open_quote_line_ == 0) open_quote_line_ = line_;
    }
    for (at_ = start; !ends_cell(at_);) ++at_;
    return trim({&text_[start], at_ - start});
  }

  std::string_view unquote(std::size_t opening, std::size_t closing) {
    std::size_t end = opening;
    for (std::size_t from = opening + 1; from < closing; ++from) {
      if (text_[from] == '"') ++from;
      if (text_[from] == '\n') ++line_;
      text_[end++] = text_[from];
    }
    at_ = after_spaces(closing + 1);
    return trim({&text_[opening], end - opening});
  }

  std::string& text_;
  Separators separators_;
  std::size_t at_ = 0;
  int line_ = 1;
  int open_quote_line_ = 0;
};

// Counting separators fails with decimal commas. The right one leaves numbers and times, a wrong one scraps.
long fit_of(std::string_view text, Separators separators) {
  std::string sample(text.substr(0, sample_bytes));
  RowReader reader(sample);
  long fit = 0;
  for (Row row; reader.next(row, separators);) {
    for (const std::string_view cell : row.cells) {
      if (is_number(cell) || parse_time(cell)) {
        ++fit;
      } else if (cell.find_first_of(usual_separators) != std::string_view::npos) {
        --fit;
      }
    }
  }
  return fit;
}

// For each number of separators in a row, how many of the sample's whole rows have it.
std::map<std::size_t, long> separator_counts(std::string_view text, Separators separators) {
  std::string sample(text.substr(
      0, text.size() > sample_bytes ? std::min(text.rfind('\n', sample_bytes), sample_bytes) : text.size()));
  RowReader reader(sample);
  std::map<std::size_t, long> counts;
  for (Row row; reader.next(row, separators);) {
    if (row.cells.size() > 1) ++counts[row.cells.size() - 1];
  }
  return counts;
}

Separators best_separators(std::string_view text) {
  const std::string_view sample = text.substr(0, sample_bytes);
  Separators best;
  long best_fit = std::numeric_limits<long>::min();
  const auto consider = [&](Separators separators) {
    if (const long fit = fit_of(sample, separators); fit > best_fit) {
      best_fit = fit;
      best = separators;
    }
  };
  for (const char separator : usual_separators) {
    if (sample.find(separator) != std::string_view::npos) consider({separator});
  }
  // Two at once would split decimal commas, so one alone must leave scraps and the header must mix them too.
  if (best_fit >= std::count(sample.begin(), sample.end(), '\n') - 1) return best;
  const std::string_view header = sample.substr(0, sample.find('\n'));
  for (const Separators pair : {Separators{';', '\t'}, Separators{',', '\t'}, Separators{',', ';'}}) {
    const bool mixed = Separators{pair.first}.count_in(header) > 0 && Separators{pair.second}.count_in(header) > 0;
    if (mixed && separator_counts(text, pair).size() == 1) consider(pair);
  }
  return best;
}

// A header, or rows pasted from another file, may have a separator of their own.
Separators separators_for_line(std::string_view line, Separators usual, std::size_t usual_count, bool in_body) {
  const bool may_hold_decimal_commas = usual.first == ',' && line.find_first_of(";\t") != std::string_view::npos;
  if (!may_hold_decimal_commas && usual.count_in(line) == usual_count) return usual;
  for (const char separator : usual_separators) {
    if (usual.has(separator) || Separators{separator}.count_in(line) != usual_count) continue;
    const long fit = fit_of(line, {separator});
    if (fit > fit_of(line, usual) && (fit > 0 || !in_body)) return {separator};
  }
  return usual;
}

// Some exports of a comma-separated file put a semicolon before a negative number, so that a spreadsheet does not take
// it for a formula.
void restore_commas_before_minus(std::string& text) {
  const std::size_t header_end = text.find('\n');
  const std::size_t first = text.find(';');
  if (first == std::string::npos || first < header_end) return;
  for (std::size_t at = first; at != std::string::npos; at = text.find(';', at + 1)) {
    if (text[at + 1] != '-') return;
  }
  const std::map<std::size_t, long> counts = separator_counts(text, {',', ';'});
  if (counts.size() == 1 && counts.contains(Separators{','}.count_in(std::string_view(text).substr(0, header_end))))
    std::ranges::replace(text, ';', ',');
}

// Blanks the `sep=` line, so that the others keep their numbers. Returns 0 if there is none.
char take_declared_separator(std::string& text) {
  const std::size_t start = text.starts_with('"') ? 1 : 0;
  if (lower_case(text.substr(start, 4)) != "sep=" || text.size() <= start + 4) return 0;
  const char separator = text[start + 4];
  text.erase(0, text.find('\n'));
  return separator == '\n' || separator == '"' ? '\0' : separator;
}

}  // namespace

CellGrid split_csv(std::string text, const std::string& file) {
  simplify_typography(text);
  const char declared = take_declared_separator(text);
  if (declared == 0) restore_commas_before_minus(text);
  const Separators usual = declared != 0 ? Separators{declared} : best_separators(text);
  const std::map<std::size_t, long> counts = separator_counts(text, usual);
  const auto commonest = std::max_element(counts.begin(), counts.end(),
                                          [](const auto& one, const auto& other) { return one.second < other.second; });
  CellGrid grid;
  grid.file = file;
  grid.storage = std::make_unique<std::string>(std::move(text));
  grid.point_is_usual = usual.first == ',' && usual.second == ',';

  RowReader reader(*grid.storage);
  std::size_t cells = 0;
  bool in_body = false;
  Separators latest = usual;
  const auto separators_ahead = [&] {
    if (commonest == counts.end()) return usual;
    latest = separators_for_line(reader.line_ahead(), usual, commonest->first, in_body);
    return latest;
  };
  for (Row row; reader.next(row, separators_ahead());) {
    in_body = in_body || std::any_of(row.cells.begin(), row.cells.end(), is_number);
    if (in_body && latest.has(',') != usual.has(',')) grid.mixes_conventions = true;
    if (reader.open_quote_line() != 0) {
      throw InputError({file, reader.open_quote_line()}, "a quote (\") is opened but not closed",
                       "close it or remove it; if the file was cut short, download it again");
    }
    cells += row.cells.size();
    if (row.cells.size() > most_columns || grid.rows.size() >= most_rows || cells > most_cells) {
      throw InputError({file, row.line},
                       fmt::format("the table is beyond the limits of {} rows, {} columns and {} cells", most_rows,
                                   most_columns, most_cells),
                       "keep only the rows and columns that you need");
    }
    const auto has_text = [](std::string_view cell) { return !cell.empty(); };
    if (std::any_of(row.cells.begin(), row.cells.end(), has_text)) grid.rows.push_back(row);
  }
  if (grid.rows.empty()) throw InputError({file}, "the file is empty", "export or download it again");
  return grid;
}

}  // namespace brpsim
