#include "scenarios/src/data/xlsx.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <filesystem>
#include <map>
#include <pugixml.hpp>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/csv.hpp"
#include "scenarios/src/data/grid_builder.hpp"
#include "scenarios/src/data/serial_date.hpp"
#include "scenarios/src/data/sheets.hpp"
#include "scenarios/src/data/xml_name.hpp"
#include "scenarios/src/data/zip_archive.hpp"

namespace brpsim {
namespace {

constexpr const char* save_anew = "open it in a spreadsheet program and save it as xlsx or CSV";

// Plain, or in runs of different fonts.
std::string text_of(pugi::xml_node item) {
  std::string text = child(item, "t").child_value();
  for (const pugi::xml_node run : item) {
    if (local_name(run.name()) == "r") text += child(run, "t").child_value();
  }
  boost::replace_all(text, "_x000D_", "       ");  // an escaped carriage return
  return text;
}

// 27 for "AB12"; nothing if the cell does not say where it is.
std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t number = 0;
  for (const char letter : reference) {
    if (letter < 'A' || letter > 'Z' || number > most_columns) break;
    number = number * 26 + (letter - 'A' + 1);
  }
  return number == 0 ? std::nullopt : std::optional(number - 1);
}

struct WorkbookSheet {
  std::string name;
  std::string entry;
  bool hidden = false;
};

class Workbook {
 public:
  Workbook(std::string_view bytes, const std::string& file) : file_(file), archive_(bytes, file) {
    std::map<std::string, std::string> entries;
    // The package says which of its parts is the workbook.
    std::filesystem::path main_part = "/xl/workbook.xml";
    for (const pugi::xml_node link : load("_rels/.rels")) {
      if (std::string_view(link.attribute("Type").value()).ends_with("/officeDocument"))
        main_part = (std::filesystem::path("/") / link.attribute("Target").value()).lexically_normal();
    }
    const std::filesystem::path links = main_part.parent_path() / "_rels" / (main_part.filename().string() + ".rels");
    for (const pugi::xml_node link : load(links.relative_path().string())) {
      const std::filesystem::path target = main_part.parent_path() / link.attribute("Target").value();
      const std::string entry = target.lexically_normal().relative_path().string();
      const std::string_view type = link.attribute("Type").value();
      if (type.ends_with("/worksheet")) entries[link.attribute("Id").value()] = entry;
      if (type.ends_with("/sharedStrings")) entries["/strings"] = entry;
      if (type.ends_with("/styles")) entries["/styles"] = entry;
    }
    const pugi::xml_node book = load(main_part.relative_path().string());
    from_1904_ = child(book, "workbookPr").attribute("date1904").as_bool();
    for (const pugi::xml_node sheet : child(book, "sheets")) {
      const auto id = sheet.find_attribute([](pugi::xml_attribute one) { return local_name(one.name()) == "id"; });
      const bool hidden = std::string_view(sheet.attribute("state").as_string("visible")) != "visible";
      if (entries.contains(id.value()))
        sheets.push_back({sheet.attribute("name").value(), entries[id.value()], hidden});
    }
    if (sheets.empty()) {
      throw InputError({file}, "this is a zip archive, but not an xlsx workbook",
                       "save an ods or xlsb workbook as xlsx");
    }
    for (const pugi::xml_node item : load(entries["/strings"])) strings_.push_back(text_of(item));
    read_formats(load(entries["/styles"]));
  }

  CellGrid cells(const WorkbookSheet& sheet) {
    const pugi::xml_node root = load(sheet.entry);
    if (!root) throw InputError({file_}, fmt::format("the workbook lacks its sheet '{}'", sheet.name), save_anew);
    GridBuilder grid(file_);
    int line = 0;
    for (const pugi::xml_node row : child(root, "sheetData")) {
      line = std::clamp<int>(row.attribute("r").as_int(line + 1), 1, most_rows);
      grid.start_row(line);
      std::size_t next = 0;
      for (const pugi::xml_node cell : row) {
        const std::size_t column = column_of(cell.attribute("r").value()).value_or(next);
        grid.set_cell(column, cell_text(cell, line));
        next = column + 1;
      }
    }
    return std::move(grid).finish();
  }

  std::vector<WorkbookSheet> sheets;

 private:
  // The root element, valid until the next call; null if there is no such entry.
  pugi::xml_node load(const std::string& entry) {
    std::optional<std::string> bytes = archive_.unpack(entry);
    if (!bytes) return {};
    part_ = std::move(*bytes);
    if (!document_.load_buffer_inplace(part_.data(), part_.size(),
                                       pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      throw InputError({file_}, fmt::format("the workbook's part '{}' is damaged", entry), save_anew);
    }
    return document_.document_element();
  }

  void read_formats(pugi::xml_node styles) {
    std::map<int, CellFormat> custom;
    for (const pugi::xml_node format : child(styles, "numFmts")) {
      custom[format.attribute("numFmtId").as_int()] = format_of_code(format.attribute("formatCode").value());
    }
    for (const pugi::xml_node style : child(styles, "cellXfs")) {
      const int id = style.attribute("numFmtId").as_int();
      formats_.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
    }
  }

  [[nodiscard]] std::string cell_text(pugi::xml_node cell, int line) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    if (type == "inlineStr") return text_of(child(cell, "is"));
    const pugi::xml_text stored = child(cell, "v").text();
    std::string value = stored.get();
    // A formula that was never calculated must not pass for a missing value.
    if (value.empty()) return type == "n" && child(cell, "f") ? fmt::format("={}", child(cell, "f").child_value()) : "";
    if (type == "s") {
      if (stored.as_ullong() < strings_.size()) return strings_[stored.as_ullong()];
      throw InputError({file_, line}, "a cell refers to a text that the workbook lacks", save_anew);
    }
    if (type == "b") return value == "0" ? "FALSE" : "TRUE";
    if (type != "n") return value;
    const std::size_t style = cell.attribute("s").as_uint();
    if (style < formats_.size() && formats_[style] != CellFormat::number) {
      if (auto time = serial_as_text(parse_number(value, '.').value_or(-1), formats_[style], from_1904_)) return *time;
    }
    return beyond_doubt(std::move(value));
  }

  std::string file_;
  ZipArchive archive_;
  std::string part_;
  pugi::xml_document document_;
  std::vector<std::string> strings_;
  std::vector<CellFormat> formats_;
  bool from_1904_ = false;
};

}  // namespace

CellGrid split_xlsx(std::string_view bytes, const std::string& file, const std::string& sheet) {
  Workbook book(bytes, file);
  std::vector<Sheet> sheets;
  sheets.reserve(book.sheets.size());
  for (const WorkbookSheet& one : book.sheets)
    sheets.push_back({one.name, one.hidden, [&] { return book.cells(one); }});
  return choose_sheet(sheets, sheet, file);
}

}  // namespace brpsim
