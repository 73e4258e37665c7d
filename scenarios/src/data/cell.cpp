#include "scenarios/src/data/cell.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "engine/core/names.hpp"

namespace brpsim {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 11> plain_forms{{{"\u00A0", " "},
                                                                                     {"\u2007", " "},
                                                                                     {"\u2009", " "},
                                                                                     {"\u202F", " "},
                                                                                     {"\u200B", ""},
                                                                                     {"\u2010", "-"},
                                                                                     {"\u2011", "-"},
                                                                                     {"\u2013", "-"},
                                                                                     {"\u2014", "-"},
                                                                                     {"\u2212", "-"},
                                                                                     {"\u2019", "'"}}};

constexpr std::array<std::string_view, 26> missing_marks{
    "nd", "n.d.", "n/d",  "n.v.", "n/v", "nil",  "-",   "--",   "---", ".",    "?",   "n/a",  "#n/a",
    "na", "<na>", "n.a.", "n.a",  "n/e", "n.e.", "nan", "null", "\\n", "none", "#nv", "k.a.", "missing"};

constexpr std::array<std::string_view, 7> number_labels{"EUR/MWh", "€/MWh", "EUR", "€", "£", "$", "MW"};

bool is_space(char letter) { return letter == ' ' || letter == '\t' || letter == '\n'; }

std::string_view without_label(std::string_view text) {
  if (text.empty() || (is_digit(text.front()) && is_digit(text.back()))) return text;
  for (const std::string_view label : number_labels) {
    if (text.starts_with(label)) return trim(text.substr(label.size()));
    if (text.ends_with(label)) return trim(text.substr(0, text.size() - label.size()));
  }
  return text;
}

// Removes the sign, which accounts write as (5) or 5-, and says whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool bracketed = text.starts_with('(') && text.ends_with(')');
  const bool leading = text.starts_with('-');
  const bool trailing = !leading && !text.starts_with('+') && text.ends_with('-');
  if (bracketed || leading || text.starts_with('+')) text.remove_prefix(1);
  if (bracketed || trailing) text.remove_suffix(1);
  text = trim(text);
  return bracketed || leading || trailing;
}

// Digits in groups of three, with one kind of mark between them.
bool is_grouped(std::string_view whole, std::size_t first_mark) {
  const char mark = whole[first_mark];
  if (first_mark < 1 || first_mark > 3 || whole.front() == '0' || (whole.size() - first_mark) % 4 != 0) return false;
  if (mark != ',' && mark != '.' && mark != ' ' && mark != '\'') return false;
  for (std::size_t i = first_mark; i < whole.size(); ++i) {
    if ((i - first_mark) % 4 == 0 ? whole[i] != mark : !is_digit(whole[i])) return false;
  }
  return true;
}

}  // namespace

void simplify_typography(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size();) {
    const auto* form = plain_forms.end();
    if (text[i] == '\xC2' || text[i] == '\xE2') {
      const std::string_view rest = std::string_view(text).substr(i);
      form = std::find_if(plain_forms.begin(), form, [&](const auto& pair) { return rest.starts_with(pair.first); });
    }
    if (form == plain_forms.end()) {
      text[kept++] = text[i++];
    } else {
      kept += form->second.copy(&text[kept], form->second.size());
      i += form->first.size();
    }
  }
  text.resize(kept);
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char letter : trim(text)) {
    if (!is_space(letter)) {
      line += letter;
    } else if (!line.ends_with(' ')) {
      line += ' ';
    }
  }
  return line;
}

std::string quote_cell(std::string_view cell) {
  std::size_t length = std::min<std::size_t>(cell.size(), 80);
  while (length < cell.size() && (cell[length] & 0xC0) == 0x80) ++length;  // not within a UTF-8 character
  return "'" + on_one_line(cell.substr(0, length)) + (length < cell.size() ? "...'" : "'");
}

std::vector<std::string> words_of(std::string_view text) {
  const auto in_word = [](char letter) { return is_letter(letter) || (letter & 0x80) != 0; };
  const auto rises = [](char from, char to) { return from >= 'a' && from <= 'z' && to >= 'A' && to <= 'Z'; };
  std::vector<std::string> words;
  for (std::size_t start = 0; start < text.size();) {
    std::size_t end = start + 1;
    if (in_word(text[start])) {
      while (end < text.size() && in_word(text[end]) && !rises(text[end - 1], text[end])) ++end;
      words.push_back(lower_case(text.substr(start, end - start)));
    }
    start = end;
  }
  return words;
}

bool has_word(std::string_view text, std::initializer_list<std::string_view> wanted) {
  const std::vector<std::string> words = words_of(text);
  return std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) != words.end();
}

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell.size() > 7 || is_digit(cell.back())) return false;
  return std::find(missing_marks.begin(), missing_marks.end(), lower_case(cell)) != missing_marks.end();
}

std::optional<double> parse_number(std::string_view cell, char decimal_mark) {
  if (cell.starts_with('\'')) cell.remove_prefix(1);  // a spreadsheet's "keep as text"
  cell = without_label(cell);
  const bool negative = take_sign(cell);
  cell = without_label(cell);
  std::array<char, 96> plain;
  if (cell.empty() || cell.size() > plain.size()) return std::nullopt;
  if (!is_digit(cell.front()) && cell.front() != decimal_mark) return std::nullopt;

  const auto ends_whole = [&](char letter) { return letter == decimal_mark || letter == 'e' || letter == 'E'; };
  const auto* whole_end = std::find_if(cell.begin(), cell.end(), ends_whole);
  const auto* first_mark = std::find_if_not(cell.begin(), whole_end, is_digit);
  if (first_mark != whole_end) {
    const bool exponent_follows = whole_end != cell.end() && *whole_end != decimal_mark;
    if (exponent_follows || !is_grouped({cell.begin(), whole_end}, first_mark - cell.begin())) return std::nullopt;
  }
  char* end = std::copy_if(cell.begin(), whole_end, plain.data(), is_digit);
  end = std::replace_copy(whole_end, cell.end(), end, decimal_mark, '.');

  double value = 0;
  const auto [stop, error] = std::from_chars(plain.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return negative ? -value : value;
}

bool is_number(std::string_view cell) { return parse_number(cell, '.') || parse_number(cell, ','); }

}  // namespace brpsim
