// Sets a document as text of a given width.
#include <algorithm>
#include <numeric>
#include <span>
#include <sstream>

#include "tools/output/document.hpp"

namespace brpsim {
namespace {

using Cells = std::vector<std::string>;

constexpr std::size_t column_gap = 2;

bool starts_letter(unsigned char byte) { return (byte & 0xC0U) != 0x80; }

std::size_t display_width(std::string_view text) { return std::ranges::count_if(text, starts_letter); }

// The bytes of a word that fit into `room`. It is cut after a separator if it has one, as paths and case names do.
std::size_t fitting_part(std::string_view word, std::size_t room) {
  std::size_t end = 0;
  for (std::size_t letters = 0; end < word.size() && (letters += starts_letter(word[end]) ? 1 : 0) <= room;) ++end;
  const std::size_t separator = word.substr(0, end).find_last_of("/@,_");
  return separator != std::string_view::npos && 3 * separator > end ? separator + 1 : end;
}

Cells lines_of(const std::string& text, std::size_t room) {
  if (display_width(text) <= room && text.find('\n') == std::string::npos) return {text};
  std::istringstream words(text);
  Cells lines(1);
  for (std::string word; words >> word;) {
    if (!lines.back().empty() && display_width(lines.back()) + 1 + display_width(word) > room) lines.emplace_back();
    while (display_width(word) > room) {
      const std::size_t cut = fitting_part(word, room);
      lines.back() = word.substr(0, cut);
      word.erase(0, cut);
      lines.emplace_back();
    }
    lines.back() += (lines.back().empty() ? "" : " ") + word;
  }
  return lines;
}

std::size_t total_width(std::span<const std::size_t> widths) {
  return std::accumulate(widths.begin(), widths.end(), column_gap * widths.size());
}

// A table that is too wide first wraps its headers, and then its text. What still does not fit goes on below, beside
// the same labels. If its labels are single words that take up most of the line, only the first is repeated.
class TableSetter {
 public:
  TableSetter(const TextTable& table, std::size_t width) : table_(table), width_(width) {
    for (const Cells& row : table.rows) widen_to(row);
    const std::vector<std::size_t> of_body = widths_;
    widen_to(table.header);
    labels_ = std::min(table.text_columns, widths_.size());
    constexpr std::size_t narrowest_header = 10;
    for (std::size_t c = labels_; c < of_body.size() && total_width(widths_) > width; ++c) {
      const std::size_t excess = total_width(widths_) - width;
      const std::size_t wanted =
          std::max({of_body[c], narrowest_header, longest_word(c), widths_[c] - std::min(excess, widths_[c])});
      widths_[c] = std::min(widths_[c], wanted);
    }
    const std::size_t of_words = width_of_whole_words();
    keeps_words_ = labels_ > 1 && labels_ < widths_.size() && of_words > width / 2 && of_words <= width * 3 / 4;
    narrow_text(labels_ == widths_.size() ? width : keeps_words_ ? of_words : width / 2);
  }

  [[nodiscard]] std::string text() const {
    std::string text;
    std::size_t next = labels_;
    do {
      const std::size_t labels = keeps_words_ && next > labels_ ? 1 : labels_;
      std::vector<std::size_t> columns(labels);
      std::iota(columns.begin(), columns.end(), 0);
      std::size_t used = total_width(std::span(widths_).first(labels));
      for (; next < widths_.size() && (columns.size() == labels || used + column_gap + widths_[next] <= width_);
           ++next) {
        columns.push_back(next);
        used += column_gap + widths_[next];
      }
      if (!text.empty()) text += "\n";
      if (!table_.header.empty()) text += row_text(table_.header, columns, true);
      for (const Cells& row : table_.rows) text += row_text(row, columns, false);
    } while (next < widths_.size());
    return text;
  }

 private:
  void widen_to(const Cells& row) {
    widths_.resize(std::max(widths_.size(), row.size()));
    for (std::size_t c = 0; c < row.size(); ++c) widths_[c] = std::max(widths_[c], display_width(row[c]));
  }

  [[nodiscard]] std::size_t longest_word(std::size_t column) const {
    constexpr std::size_t most = 24;
    std::istringstream words(column < table_.header.size() ? table_.header[column] : "");
    std::size_t longest = 0;
    for (std::string word; words >> word;) longest = std::max(longest, display_width(word));
    return std::min(longest, most);
  }

  [[nodiscard]] std::size_t longest_label_word(std::size_t column) const {
    std::size_t longest = longest_word(column);
    for (const Cells& row : table_.rows) {
      std::istringstream words(column < row.size() ? row[column] : "");
      for (std::string word; words >> word;) longest = std::max(longest, display_width(word));
    }
    return longest;
  }

  [[nodiscard]] std::size_t width_of_whole_words() const {
    std::size_t width = 0;
    for (std::size_t column = 0; column < labels_; ++column) width += column_gap + longest_label_word(column);
    return width;
  }

  void narrow_text(std::size_t room) {
    const std::span<std::size_t> texts = std::span(widths_).first(labels_);
    for (std::size_t c = 0; c < labels_ && keeps_words_ && total_width(widths_) > width_; ++c)
      texts[c] = std::max(longest_label_word(c), texts[c] - std::min(texts[c], total_width(widths_) - width_));
    while (!texts.empty() && total_width(widths_) > width_ && total_width(texts) > room && std::ranges::max(texts) > 4)
      --*std::ranges::max_element(texts);
    for (std::size_t& figures : std::span(widths_).subspan(labels_))
      figures = std::min(figures, width_ / 2 - column_gap);
  }

  // A header's last line stands right above its column.
  [[nodiscard]] std::string row_text(const Cells& row, const std::vector<std::size_t>& columns, bool is_header) const {
    std::vector<Cells> cells;
    std::size_t height = 1;
    for (const std::size_t c : columns)
      height = std::max(height, cells.emplace_back(lines_of(c < row.size() ? row[c] : "", widths_[c])).size());
    std::string text;
    for (Cells& cell : cells) cell.insert(is_header ? cell.begin() : cell.end(), height - cell.size(), "");
    for (std::size_t line = 0; line < height; ++line) {
      std::string set;
      for (std::size_t place = 0; place < columns.size(); ++place) {
        const std::string& part = cells[place][line];
        const std::string padding(widths_[columns[place]] - display_width(part), ' ');
        set.append(column_gap, ' ').append(columns[place] < labels_ ? part + padding : padding + part);
      }
      text += set.substr(0, set.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
  }

  const TextTable& table_;
  std::size_t width_;
  std::size_t labels_ = 0;
  bool keeps_words_ = false;
  std::vector<std::size_t> widths_;
};

// Lines that go on end in a backslash, so that the whole can be pasted into a shell.
std::string command_text(const ShellCommand& command, std::size_t width) {
  std::string text = command.purpose + ":";
  if (display_width(text) + 1 + display_width(command.text) <= width) return text + " " + command.text + "\n";
  text += "\n ";
  std::size_t used = 1;
  std::size_t quotes = 0;
  std::istringstream words(command.text);
  for (std::string word; words >> word; used += 1 + display_width(word)) {
    if (used > 4 && used + display_width(word) + 3 > width && quotes % 2 == 0) {
      text += " \\\n   ";
      used = 3;
    }
    quotes += std::ranges::count(word, '\'');
    text += " " + word;
  }
  return text + "\n";
}

}  // namespace

std::string wrapped(const std::string& text, std::size_t width, const std::string& opening) {
  const std::size_t indent = std::min<std::size_t>(display_width(opening), 2);
  Cells lines = lines_of(opening + text, width - indent);
  if (display_width(opening + text) <= width) lines = {opening + text};
  std::string all;
  for (const std::string& line : lines) all.append(all.empty() ? 0 : indent, ' ').append(line).append("\n");
  return all;
}

std::string to_text(const Document& document, std::size_t width) {
  std::string text;
  const Document::Block* previous = nullptr;
  for (const Document::Block& block : document.blocks) {
    const bool runs_on =
        previous == nullptr ||
        (std::holds_alternative<Heading>(*previous) && !std::holds_alternative<Heading>(block)) ||
        std::holds_alternative<Bullet>(block) ||
        (std::holds_alternative<ShellCommand>(*previous) && std::holds_alternative<ShellCommand>(block));
    if (!runs_on) text += "\n";
    previous = &block;
    if (const auto* heading = std::get_if<Heading>(&block)) text += wrapped(heading->text, width);
    if (const auto* paragraph = std::get_if<Paragraph>(&block)) text += wrapped(paragraph->text, width);
    if (const auto* bullet = std::get_if<Bullet>(&block)) text += wrapped(bullet->text, width, "- ");
    if (const auto* command = std::get_if<ShellCommand>(&block)) text += command_text(*command, width);
    if (const auto* table = std::get_if<TextTable>(&block)) text += TableSetter(*table, width).text();
  }
  return text;
}

std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter >= 0x80 ||
           std::string_view("-_./=:@,+").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return text;
  std::string quoted = "'";
  for (const char letter : text) quoted += letter == '\'' ? std::string(R"('"'"')") : std::string(1, letter);
  return quoted + "'";
}

}  // namespace brpsim
