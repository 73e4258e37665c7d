#include "scenarios/src/data/layouts.hpp"

#include <fnmatch.h>

#include <algorithm>

#include "engine/core/names.hpp"

namespace brpsim {
namespace {

std::string packed(std::string_view text) {
  std::string letters = lower_case(text);
  std::erase_if(letters, [](char letter) { return letter == ' ' || letter == '_'; });
  return letters;
}

// Brackets are plain letters here, as in "Price [EUR/MWh]".
bool fits(std::string_view pattern, std::string_view header) {
  std::string escaped;
  for (const char letter : packed(pattern))
    escaped += letter == '[' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
  return fnmatch(escaped.c_str(), packed(header).c_str(), 0) == 0;
}

bool has_layout(const Table& table, const FileLayout& layout) {
  const auto in_table = [&](const std::string& pattern) {
    return std::ranges::any_of(table.columns, [&](const Column& column) { return fits(pattern, column.name); });
  };
  const auto is_telling = [&](std::string_view cell) { return fits(layout.first_row_holds, cell); };
  return std::ranges::all_of(layout.headers, in_table) &&
         (layout.first_row_holds.empty() || std::ranges::any_of(table.body.rows.front().cells, is_telling));
}

}  // namespace

const FileLayout* recognise_layout(const Table& table, const DataFile& file) {
  for (const auto& layout : file.layouts) {
    if (has_layout(table, *layout)) return layout.get();
  }
  for (const FileLayout& layout : known_layouts()) {
    if (has_layout(table, layout)) return &layout;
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
