#include "tools/report/page.hpp"

#include <fmt/format.h>

#include "tools/output/json.hpp"
#include "tools/report/assets.hpp"

namespace brpsim {
namespace {

std::string escaped(const std::string& text) {
  std::string safe;
  for (const char letter : text)
    safe += letter == '&'   ? "&amp;"
            : letter == '<' ? "&lt;"
            : letter == '>' ? "&gt;"
            : letter == '"' ? "&quot;"
                            : std::string(1, letter);
  return safe;
}

std::string table_html(const TextTable& table) {
  const auto row_html = [&](const std::vector<std::string>& cells, const char* tag) {
    std::string row = "<tr>";
    for (std::size_t c = 0; c < cells.size(); ++c)
      row +=
          fmt::format("<{0}{1}>{2}</{0}>", tag, c < table.text_columns ? "" : " class=\"number\"", escaped(cells[c]));
    return row + "</tr>\n";
  };
  std::string html = "<div class=\"table\"><table>" + (table.header.empty() ? "" : row_html(table.header, "th"));
  for (const auto& row : table.rows) html += row_html(row, "td");
  return html + "</table></div>\n";
}

std::string document_html(const Document& document) {
  std::string html;
  for (const auto& block : document.blocks) {
    if (const auto* heading = std::get_if<Heading>(&block)) html += "<h3>" + escaped(heading->text) + "</h3>\n";
    if (const auto* paragraph = std::get_if<Paragraph>(&block)) html += "<p>" + escaped(paragraph->text) + "</p>\n";
    if (const auto* table = std::get_if<TextTable>(&block)) html += table_html(*table);
  }
  return html;
}

Value chart_json(const Chart& chart) {
  const auto series_json = [](const ChartSeries& s) {
    return json_object({{"name", s.name},
                        {"colour", s.colour},
                        {"dash", s.dash},
                        {"x", s.x},
                        {"y", s.y},
                        {"low", s.low},
                        {"high", s.high},
                        {"stepped", s.stepped},
                        {"dots", s.dots}});
  };
  const char* const kinds[] = {"lines", "bars", "heat"};
  return json_object({{"kind", kinds[static_cast<int>(chart.kind)]},
                      {"title", chart.title},
                      {"xLabel", chart.x_label},
                      {"yLabel", chart.y_label},
                      {"valueLabel", chart.value_label},
                      {"rows", chart.rows},
                      {"series", json_list(chart.series, series_json)}});
}

// With no "<" in it, no name can end the script that holds it.
std::string chart_html(const Chart& chart) {
  std::string data;
  for (const char letter : to_json(chart_json(chart), false))
    data += letter == '<' ? "\\u003c" : std::string(1, letter);
  return fmt::format("<figure><figcaption>{}</figcaption><script type=\"application/json\">{}</script></figure>\n",
                     escaped(chart.title), data);
}

}  // namespace

std::string to_page(const std::string& title, const std::vector<Section>& sections) {
  std::string body;
  for (const Section& section : sections) {
    body +=
        "<section><h2>" + escaped(section.title) + "</h2>\n" + document_html(section.text) + "<div class=\"charts\">";
    for (const Chart& chart : section.charts) body += chart_html(chart);
    body += "</div>" + (section.listing.empty() ? "" : "<pre>" + escaped(section.listing) + "</pre>") + "</section>\n";
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>{0}</title><style>{1}</style></head>
<body><h1>{0}</h1>
{2}<script>{3}</script><script>{4}</script></body></html>
)",
                     escaped(title), report_style, body, chart_library, report_script);
}

}  // namespace brpsim
