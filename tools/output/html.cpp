#include <fmt/format.h>

#include "tools/output/document.hpp"

namespace brpsim {
namespace {

std::string table_html(const TextTable& table) {
  const auto row_html = [&](const std::vector<std::string>& cells, const char* tag) {
    std::string row = "<tr>";
    for (std::size_t c = 0; c < cells.size(); ++c)
      row += fmt::format("<{0}{1}>{2}</{0}>", tag, c < table.text_columns ? "" : " class=\"number\"",
                         html_escaped(cells[c]));
    return row + "</tr>\n";
  };
  std::string html = "<div class=\"table\"><table>" +
                     (table.header.empty() ? "" : "<thead>" + row_html(table.header, "th") + "</thead>");
  for (const auto& row : table.rows) html += row_html(row, "td");
  return html + "</table></div>\n";
}

}  // namespace

std::string html_escaped(const std::string& text) {
  std::string safe;
  for (const char letter : text)
    safe += letter == '&'   ? "&amp;"
            : letter == '<' ? "&lt;"
            : letter == '>' ? "&gt;"
            : letter == '"' ? "&quot;"
                            : std::string(1, letter);
  return safe;
}

std::string to_html(const Document& document) {
  std::string html;
  for (const auto& block : document.blocks) {
    if (const auto* heading = std::get_if<Heading>(&block)) html += "<h3>" + html_escaped(heading->text) + "</h3>\n";
    if (const auto* paragraph = std::get_if<Paragraph>(&block))
      html += "<p>" + html_escaped(paragraph->text) + "</p>\n";
    if (const auto* bullet = std::get_if<Bullet>(&block))
      html += "<ul><li>" + html_escaped(bullet->text) + "</li></ul>\n";
    if (const auto* command = std::get_if<ShellCommand>(&block))
      html += "<p>" + html_escaped(command->purpose) + ": <code>" + html_escaped(command->text) + "</code></p>\n";
    if (const auto* table = std::get_if<TextTable>(&block)) html += table_html(*table);
  }
  return html;
}

}  // namespace brpsim
