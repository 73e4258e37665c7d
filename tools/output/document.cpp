#include "tools/output/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace brpsim {
namespace {

// Outside `code`, which our own help texts use, nothing in a user's name may act as markup.
std::string markdown_escaped(const std::string& text) {
  std::string escaped;
  const bool paired = std::ranges::count(text, '`') % 2 == 0;
  bool in_code = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto is_word = [&](std::size_t at) {
      return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at]));
    };
    if (text[i] == '`' && paired) in_code = !in_code;
    const bool markup = std::string_view("\\*<>&[~$").find(text[i]) != std::string_view::npos ||
                        (text[i] == '`' && !paired) || (text[i] == '_' && !(is_word(i - 1) && is_word(i + 1)));
    if (text[i] == '|' || (markup && !in_code)) escaped += '\\';
    escaped += text[i];
  }
  return escaped;
}

std::string markdown_table(const TextTable& table) {
  const auto line = [](std::vector<std::string> cells) {
    std::ranges::transform(cells, cells.begin(), markdown_escaped);
    return fmt::format("| {} |\n", fmt::join(cells, " | "));
  };
  std::vector<std::string> header = table.header;
  if (header.empty() && !table.rows.empty()) header.resize(table.rows.front().size());
  std::string text = line(header) + "|";
  for (std::size_t c = 0; c < header.size(); ++c) text += c < table.text_columns ? "---|" : "--:|";
  text += "\n";
  for (const auto& row : table.rows) text += line(row);
  return text;
}

std::string latex_escaped(const std::string& text) {
  const std::map<char, std::string> named = {{'\\', "textbackslash"}, {'~', "textasciitilde"}, {'^', "textasciicircum"},
                                             {'<', "textless"},       {'>', "textgreater"},    {'|', "textbar"}};
  std::string escaped;
  for (const char letter : text) {
    if (named.contains(letter)) {
      escaped += "\\" + named.at(letter) + "{}";
    } else if (letter == '[' || letter == '*') {  // after a row's end, these would be read as part of it
      escaped += std::string("{") + letter + "}";
    } else {
      escaped +=
          (std::string_view("#$%&_{}").find(letter) != std::string_view::npos ? "\\" : "") + std::string(1, letter);
    }
  }
  return escaped;
}

std::string latex_table(const TextTable& table) {
  const auto line = [](std::vector<std::string> cells) {
    std::ranges::transform(cells, cells.begin(), latex_escaped);
    return fmt::format("{} \\\\\n", fmt::join(cells, " & "));
  };
  std::string columns(std::max(table.header.size(), table.rows.empty() ? 0 : table.rows.front().size()), 'r');
  std::fill_n(columns.begin(), std::min(table.text_columns, columns.size()), 'l');
  std::string text =
      "\\begin{tabular}{" + columns + "}\n\\hline\n" + (table.header.empty() ? "" : line(table.header) + "\\hline\n");
  for (const auto& row : table.rows) text += line(row);
  return text + "\\hline\n\\end{tabular}\n";
}

}  // namespace

std::string to_latex(const Document& document) {
  std::string text;
  for (const auto& block : document.blocks) {
    if (const auto* heading = std::get_if<Heading>(&block))
      text += "\\subsubsection*{" + latex_escaped(heading->text) + "}\n";
    if (const auto* paragraph = std::get_if<Paragraph>(&block)) text += latex_escaped(paragraph->text) + "\n\n";
    if (const auto* bullet = std::get_if<Bullet>(&block)) text += "--- " + latex_escaped(bullet->text) + "\n\n";
    if (const auto* command = std::get_if<ShellCommand>(&block))
      text += latex_escaped(command->purpose + ": " + command->text) + "\n\n";
    if (const auto* table = std::get_if<TextTable>(&block)) text += latex_table(*table) + "\n";
  }
  return text;
}

std::string to_markdown(const Document& document) {
  std::string text;
  for (const auto& block : document.blocks) {
    const bool first = text.empty();
    if (!first) text += "\n";
    if (const auto* heading = std::get_if<Heading>(&block)) {
      text += (first ? "# " : "## ") + markdown_escaped(heading->text) + "\n";
    } else if (const auto* paragraph = std::get_if<Paragraph>(&block)) {
      text += markdown_escaped(paragraph->text) + "\n";
    } else if (const auto* bullet = std::get_if<Bullet>(&block)) {
      text += "- " + markdown_escaped(bullet->text) + "\n";
    } else if (const auto* command = std::get_if<ShellCommand>(&block)) {
      text += markdown_escaped(command->purpose + ": " + command->text) + "\n";
    } else {
      text += markdown_table(std::get<TextTable>(block));
    }
  }
  return text;
}

}  // namespace brpsim
