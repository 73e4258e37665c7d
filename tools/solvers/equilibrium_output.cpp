#include "tools/solvers/equilibrium_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

constexpr std::size_t cases_per_table = 6;
constexpr std::size_t most_lines = 8;

// Nested records as one record with dotted keys. Lists of records are left whole.
void flatten(const Value& value, const std::string& path, Value& flat) {
  const bool is_table = value.is_list() && !value.items.empty() && value.items.front().is_record();
  if (value.is_scalar() || is_table) {
    flat.set(path, value);
    return;
  }
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    const std::string step = value.is_list() ? std::to_string(i + 1) : value.items[i].key;
    flatten(value.items[i], path.empty() ? step : fmt::format("{}.{}", path, step), flat);
  }
}

// One flat record for each case, without what its heading and message say.
std::vector<Value> flat_figures(const std::vector<Value>& records) {
  std::vector<Value> all(records.size(), Value::record());
  for (std::size_t r = 0; r < records.size(); ++r) {
    flatten(records[r], "", all[r]);
    std::erase_if(all[r].items, [](const Value& figure) {
      return figure.key == "penalty" || figure.key == "message" || figure.key.starts_with("point.");
    });
  }
  return all;
}

std::vector<std::string> scalar_keys(const std::vector<Value>& records) {
  std::vector<std::string> keys;
  for (const Value& record : records)
    for (const Value& figure : record.items)
      if (figure.is_scalar() && std::find(keys.begin(), keys.end(), figure.key) == keys.end())
        keys.push_back(figure.key);
  return keys;
}

std::string figure_text(const Value* figure) {
  if (figure == nullptr) return "n/a";
  if (figure->kind == Value::Kind::flag) return figure->flag() ? "yes" : "no";
  return figure->is_number() ? NumberFormat(4).plain(figure->number) : figure->text;
}

// The swept keys and the penalty.
Value coordinates(const Value& solved) {
  Value all = solved["point"];
  all.erase("equilibrium.penalty");
  all.set("penalty", solved["penalty"]);
  for (Value& axis : all.items) {
    if (axis.key.starts_with("equilibrium.")) axis.key.erase(0, axis.key.find('.') + 1);
    if (axis.is_number()) axis.text = fmt::format("{:g}", axis.number);
  }
  return all;
}

std::string case_label(const Value& solved, const std::string& without = {}) {
  std::vector<std::string> parts;
  const Value axes = coordinates(solved);
  for (const Value& axis : axes.items)
    if (axis.key != without) parts.push_back(axis.key + "=" + axis.text);
  return fmt::format("{}", fmt::join(parts, ", "));
}

void add_rows_by_key(TextTable& table, const std::vector<Value>& columns) {
  for (const std::string& key : scalar_keys(columns)) {
    table.rows.push_back({key});
    for (const Value& column : columns) table.rows.back().push_back(figure_text(column.find(key)));
  }
}

// Records are rows, unless they have so many figures that they fit better as columns.
TextTable records_table(const std::vector<Value>& records) {
  const std::vector<Value> rows = flat_figures(records);
  TextTable table{scalar_keys(rows), {}, 0};
  if (table.header.size() > std::max(cases_per_table, rows.size())) {
    table = {{"figure"}};
    for (std::size_t r = 0; r < rows.size(); ++r) table.header.push_back(std::to_string(r + 1));
    add_rows_by_key(table, rows);
    return table;
  }
  for (const Value& row : rows) {
    table.rows.emplace_back();
    for (const std::string& key : table.header) table.rows.back().push_back(figure_text(row.find(key)));
  }
  return table;
}

TextTable cases_table(const std::vector<Value>& cases, std::size_t first) {
  const std::size_t end = std::min(cases.size(), first + cases_per_table);
  TextTable table{{"case"}};
  std::vector<Value> columns;
  for (std::size_t c = first; c < end; ++c) {
    table.header.push_back(std::to_string(c + 1));
    Value column = coordinates(cases[c]);
    for (Value& axis : column.items) axis.kind = Value::Kind::text;
    const Value figures = flat_figures({cases[c]}).front();
    for (const Value& figure : figures.items)
      if (!column.has(figure.key)) column.items.push_back(figure);
    columns.push_back(column);
  }
  add_rows_by_key(table, columns);
  return table;
}

// For each value of the other axes, the cases that lie along this one, in rising order.
struct CaseLine {
  std::string name;
  std::vector<std::pair<double, std::size_t>> points;
};

std::vector<CaseLine> lines_along(const std::string& axis, const std::vector<Value>& cases) {
  std::vector<CaseLine> lines;
  CaseLine all{"all cases", {}};
  for (std::size_t c = 0; c < cases.size(); ++c) {
    const Value at = coordinates(cases[c]);
    if (!at[axis].is_number()) continue;
    const std::string name = case_label(cases[c], axis);
    auto line = std::ranges::find(lines, name, &CaseLine::name);
    if (line == lines.end()) line = lines.insert(line, {name, {}});
    line->points.emplace_back(at[axis].number, c);
    all.points.emplace_back(at[axis].number, c);
  }
  std::erase_if(lines, [](const CaseLine& line) { return line.points.size() < 2; });
  // Zipped and sampled keys never change alone.
  if (lines.empty() && std::ranges::any_of(all.points, [&](const auto& p) { return p.first != all.points[0].first; }))
    lines.push_back(all);
  for (CaseLine& line : lines) std::sort(line.points.begin(), line.points.end());
  return lines;
}

Section axis_section(const std::string& axis, const EquilibriumStudy& study, const std::vector<Value>& figures) {
  Section section{"By " + axis};
  std::vector<CaseLine> lines = lines_along(axis, study.cases);
  if (lines.size() > most_lines) {
    section.text.paragraph(fmt::format("The charts show the first {} of {} lines.", most_lines, lines.size()));
    lines.resize(most_lines);
  }
  for (const std::string& key : scalar_keys(figures)) {
    Chart chart{Chart::Kind::lines, key + " by " + axis, axis, key};
    bool all_zero = true;
    for (std::size_t l = 0; l < lines.size(); ++l) {
      ChartSeries series{lines[l].name.empty() ? key : lines[l].name, static_cast<int>(l)};
      for (const auto& point : lines[l].points) {
        const Value* figure = figures[point.second].find(key);
        if (figure == nullptr || !figure->is_number()) continue;
        series.add(point.first, figure->number);
        all_zero = all_zero && figure_text(figure) == NumberFormat(4).plain(0);
      }
      // A line would claim equilibria between the cases that have none.
      series.dots = series.x.size() < lines[l].points.size() || lines[l].name == "all cases";
      if (!series.x.empty()) chart.series.push_back(series);
    }
    if (!all_zero && key != axis) section.charts.push_back(chart);
  }
  return section;
}

}  // namespace

Document summarise(const EquilibriumStudy& study) {
  constexpr std::size_t most_shown = 20;
  const auto is_solved = [](const Value& solved) {
    return solved["status"].text == "equilibrium" || solved["status"].text == "pure_equilibrium";
  };
  const auto figure = [](const Value& solved, const char* key) {
    return format_amount(solved.has(key) && solved[key].is_number() ? solved[key].number : std::nan(""));
  };
  const Value& first = study.cases.front();
  const Value& last = study.cases.back();
  Document document;
  document.paragraph(study.cases.size() == 1
                         ? fmt::format("At {}, the forward price is {} per MWh, and the operator keeps {} a period.",
                                       case_label(first), figure(first, "forward_price"), figure(first, "tso_revenue"))
                         : fmt::format("From the first case ({}) to the last ({}), the forward price goes from {} to "
                                       "{} per MWh, and what the operator keeps from {} to {} a period.",
                                       case_label(first), case_label(last), figure(first, "forward_price"),
                                       figure(last, "forward_price"), figure(first, "tso_revenue"),
                                       figure(last, "tso_revenue")));
  const auto unsolved = std::ranges::find_if_not(study.cases, is_solved);
  document.paragraph(
      unsolved == study.cases.end()
          ? "Every case has an equilibrium. It is that of a stylised model with one period, in which nobody learns."
          : fmt::format("The search found an exact equilibrium in {} of {}, so read the others with care. At {}: {}",
                        std::ranges::count_if(study.cases, is_solved),
                        counted(static_cast<double>(study.cases.size()), "case"), case_label(*unsolved),
                        (*unsolved)["message"].text));
  TextTable table{{"case", "status", "forward price", "premium", "operator keeps"}, {}, 2};
  for (const Value& solved : std::span(study.cases).first(std::min(most_shown, study.cases.size())))
    table.rows.push_back({case_label(solved), solved["status"].text, figure(solved, "forward_price"),
                          figure(solved, "forward_premium"), figure(solved, "tso_revenue")});
  if (study.cases.size() > most_shown)
    table.rows.push_back({fmt::format("and {} more", study.cases.size() - most_shown), "", "", "", ""});
  document.table(table);
  return document;
}

Document describe_equilibria(const EquilibriumStudy& study) {
  Document document;
  document.heading(study.name + " (" + study.model + ")");
  for (std::size_t first = 0; first < study.cases.size(); first += cases_per_table)
    document.table(cases_table(study.cases, first));
  const std::vector<Value> figures = flat_figures(study.cases);
  for (std::size_t c = 0; c < study.cases.size(); ++c) {
    const std::string label = fmt::format("Case {} ({})", c + 1, case_label(study.cases[c]));
    const std::string& message = study.cases[c]["message"].text;
    if (!message.empty()) document.paragraph(fmt::format("{}: {}", label, message));
    for (const Value& figure : figures[c].items) {
      if (!figure.is_list()) continue;
      document.heading(fmt::format("{}: {}", label, figure.key));
      document.table(records_table(figure.items));
    }
  }
  return document;
}

std::vector<Section> equilibrium_sections(const EquilibriumStudy& study) {
  std::vector<Section> sections{{"The answer", summarise(study)}};
  const std::vector<Value> figures = flat_figures(study.cases);
  const Value axes = coordinates(study.cases.front());
  for (const Value& axis : axes.items) {
    Section section = axis_section(axis.key, study, figures);
    if (!section.charts.empty()) sections.push_back(std::move(section));
  }
  sections.push_back({"Results", describe_equilibria(study)});
  return sections;
}

}  // namespace brpsim
