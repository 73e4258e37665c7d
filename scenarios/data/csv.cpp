#include "scenarios/data/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "scenarios/data/cell.hpp"
#include "scenarios/data/stamp.hpp"

namespace brpsim {
namespace {

constexpr std::string_view separators = ",;\t|";
constexpr std::size_t sample_bytes = 32768;

// Reads rows one by one, and removes their quotes in place.
class RowReader {
 public:
  RowReader(std::string& text, char separator) : text_(text), separator_(separator) {}

  bool next(Row& row) {
    if (at_ >= text_.size()) return false;
    row.line = line_;
    row.cells.clear();
    do {
      row.cells.push_back(next_cell());
    } while (text_[at_++] == separator_ && row.cells.size() <= most_columns);
    ++line_;
    return true;
  }

  // The first line with a quote that no cell's end matched, or 0.
  [[nodiscard]] int open_quote_line() const { return open_quote_line_; }

 private:
  [[nodiscard]] bool ends_cell(std::size_t at) const {
    return at >= text_.size() || text_[at] == separator_ || text_[at] == '\n';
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
  char separator_;
  std::size_t at_ = 0;
  int line_ = 1;
  int open_quote_line_ = 0;
};

// Counting separators fails with decimal commas. The right one leaves numbers and times, a wrong one scraps.
long fit_of(std::string sample, char separator) {
  RowReader reader(sample, separator);
  long fit = 0;
  for (Row row; reader.next(row);) {
    for (const std::string_view cell : row.cells) {
      if (is_number(cell) || parse_time(cell)) {
        ++fit;
      } else if (cell.find_first_of(separators) != std::string_view::npos) {
        --fit;
      }
    }
  }
  return fit;
}

char best_separator(const std::string& text) {
  const std::string sample = text.substr(0, sample_bytes);
  char best = separators.front();
  long best_fit = std::numeric_limits<long>::min();
  for (const char separator : separators) {
    if (sample.find(separator) == std::string::npos) continue;
    if (const long fit = fit_of(sample, separator); fit > best_fit) {
      best_fit = fit;
      best = separator;
    }
  }
  return best;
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
  const char separator = declared != 0 ? declared : best_separator(text);
  CellGrid grid;
  grid.file = file;
  grid.storage = std::make_unique<std::string>(std::move(text));
  grid.point_is_usual = separator == ',';

  RowReader reader(*grid.storage, separator);
  std::size_t cells = 0;
  for (Row row; reader.next(row);) {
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
