// Tells a file's format by its content, since downloads are often misnamed.
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/csv.hpp"
#include "scenarios/src/data/file_set.hpp"
#include "scenarios/src/data/record_tree.hpp"
#include "scenarios/src/data/row_selection.hpp"
#include "scenarios/src/data/table.hpp"
#include "scenarios/src/data/text_file.hpp"
#include "scenarios/src/data/xls.hpp"
#include "scenarios/src/data/xlsx.hpp"

namespace brpsim {
namespace {

// A CSV header may open with a bracket too: "[Time];[MW]".
bool is_json(std::string_view text) {
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  return trim(text.substr(1)).find_first_of("{[\"]}") == 0;
}

// Or with a word in angle brackets: "<DATE>,<TIME>".
bool is_xml(std::string_view text) {
  const std::size_t tag_end = text.find('>');
  return text.starts_with('<') &&
         (tag_end == std::string_view::npos || text.find_first_of(",;|", tag_end) != tag_end + 1) &&
         (text.starts_with("<?") || text.starts_with("<!") || text.find("</") != std::string_view::npos);
}

CellGrid split_by_format(const DataFile& file) {
  const std::string name = file.path.string();
  std::string bytes = content_of(file);
  if (bytes.starts_with("PK\x03\x04")) return split_xlsx(bytes, name, file.sheet);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) return split_xls(bytes, name, file.sheet);
  std::string text = decode_text(std::move(bytes), name, file.encoding);
  if (is_json(trim(text))) return split_json(text, file);
  if (is_xml(trim(text))) return split_xml(text, file);
  return split_csv(std::move(text), name);
}

}  // namespace

CellGrid read_cells(const DataFile& file) {
  CellGrid grid = split_by_format(file);
  // A market document has applied the conditions to its series.
  if (grid.described.layout.empty()) select_rows(grid, file.where);
  return grid;
}

}  // namespace brpsim
