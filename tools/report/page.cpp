#include "tools/report/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "tools/output/json.hpp"
#include "tools/report/assets.hpp"

namespace brpsim {
namespace {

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
                      {"fromZero", chart.from_zero},
                      {"rows", chart.rows},
                      {"series", json_list(chart.series, series_json)}});
}

// With no "<" in it, no name can end the script that holds it.
std::string chart_html(const Chart& chart) {
  std::string data;
  for (const char letter : to_json(chart_json(chart), false))
    data += letter == '<' ? "\\u003c" : std::string(1, letter);
  return fmt::format("<figure><figcaption>{}</figcaption><script type=\"application/json\">{}</script></figure>\n",
                     html_escaped(chart.title), data);
}

bool is_empty(const ChartSeries& series) {
  return std::ranges::none_of(series.y, [](double value) { return std::isfinite(value); });
}

// Charts with nothing to show are left out, and a title that is taken gets the name of its section.
std::string charts_html(const Section& section, std::set<std::string>& titles) {
  std::string html;
  for (Chart chart : section.charts) {
    std::erase_if(chart.series, is_empty);
    if (chart.series.empty()) continue;
    if (titles.contains(chart.title)) chart.title += " (" + section.title + ")";
    titles.insert(chart.title);
    html += chart_html(chart);
  }
  return html;
}

}  // namespace

std::string to_page(const std::string& title, const std::vector<Section>& sections) {
  std::string body;
  std::set<std::string> titles;
  for (const Section& section : sections) {
    body += fmt::format(
        R"(<section{}><h2>{}</h2><div class="text">{}</div><div class="charts">{}</div><div class="closing">{}{}</div></section>{})",
        section.is_front ? " class=\"front\"" : "", html_escaped(section.title), to_html(section.text),
        charts_html(section, titles), to_html(section.closing),
        section.listing.empty() ? "" : "<pre>" + html_escaped(section.listing) + "</pre>", '\n');
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>{0}</title><style>{1}</style></head>
<body><h1>{0}</h1>
{2}<script>{3}</script></body></html>
)",
                     html_escaped(title), report_style, body, report_script);
}

}  // namespace brpsim
