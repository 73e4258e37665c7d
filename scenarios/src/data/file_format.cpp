// Tells a file's format by its content, since downloads are often misnamed.
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/csv.hpp"
#include "scenarios/src/data/record_tree.hpp"
#include "scenarios/src/data/table.hpp"
#include "scenarios/src/data/text_file.hpp"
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

}  // namespace

CellGrid read_cells(const DataFile& file) {
  const std::string name = file.path.string();
  std::string bytes = read_bytes(file.path, file.named_at);
  if (bytes.starts_with("PK\x03\x04")) return split_xlsx(bytes, name, file.sheet);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError({name}, "this is an old binary workbook (.xls), or one with a password",
                     "open it in a spreadsheet program and save it as xlsx, with no password");
  }
  std::string text = decode_text(std::move(bytes), name, file.encoding);
  if (is_json(trim(text))) return split_json(text, name);
  if (is_xml(trim(text))) return split_xml(text, name);
  return split_csv(std::move(text), name);
}

}  // namespace brpsim
