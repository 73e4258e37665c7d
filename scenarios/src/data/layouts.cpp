#include "scenarios/src/data/layouts.hpp"

#include <fnmatch.h>

#include <algorithm>

#include "engine/core/names.hpp"

namespace brpsim {
namespace {

std::string spaced(std::string text) {
  std::replace(text.begin(), text.end(), '_', ' ');
  return text;
}

bool fits(std::string_view pattern, std::string_view header) {
  return fnmatch(spaced(std::string(pattern)).c_str(), spaced(lower_case(header)).c_str(), 0) == 0;
}

}  // namespace

const FileLayout* recognise_layout(const Table& table) {
  const auto in_table = [&](std::string_view pattern) {
    return std::any_of(table.columns.begin(), table.columns.end(),
                       [&](const Column& column) { return fits(pattern, column.name); });
  };
  for (const FileLayout& layout : known_layouts()) {
    if (std::all_of(layout.headers.begin(), layout.headers.end(), in_table)) return &layout;
  }
  return nullptr;
}

const ColumnRule* find_column_rule(const FileLayout& layout, std::string_view header) {
  for (const ColumnRule& rule : layout.columns) {
    if (fits(rule.header, header)) return &rule;
  }
  return nullptr;
}

}  // namespace brpsim
