
#include <algorithm>
#include <map>
#include <pugixml.hpp>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/market_document.hpp"
#include "scenarios/src/data/record_tree.hpp"
#include "scenarios/src/data/xml_name.hpp"

namespace brpsim {
namespace {

class XmlTreeReader {
 public:
  XmlTreeReader(const std::string& text, const std::string& file) : text_(text), where_{file, 1} {}

  // Offsets must not decrease from call to call.
  const Location& advance_to(std::ptrdiff_t offset) {
    const std::ptrdiff_t end = std::clamp(offset, counted_, std::ssize(text_));
    where_.line += static_cast<int>(std::count(text_.begin() + counted_, text_.begin() + end, '\n'));
    counted_ = end;
    return where_;
  }

  RecordNode read(pugi::xml_node element, std::size_t depth) {
    check_tree_size(depth, ++nodes_, advance_to(element.offset_debug()));
    RecordNode node{std::string(local_name(element.name())), std::string(trim(element.text().get())), {}, where_.line};
    for (const pugi::xml_attribute attribute : element.attributes()) {
      const std::string_view name = attribute.name();
      if (name.starts_with("xmlns") || name.starts_with("xsi:")) continue;
      check_tree_size(depth, ++nodes_, where_);
      node.children.push_back({std::string(local_name(name)), attribute.value(), {}, node.line});
    }
    std::map<std::string_view, std::size_t> first_named;
    for (const pugi::xml_node inner : element) {
      if (inner.type() != pugi::node_element || local_name(inner.name()) == "schema") continue;  // which holds no data
      const auto [first, is_new] = first_named.emplace(inner.name(), node.children.size());
      node.children.push_back(read(inner, depth + 1));
      if (!is_new) node.children.back().listed = node.children[first->second].listed = true;
    }
    if (!node.children.empty() && !node.text.empty()) node.children.push_back({"value", node.text, {}, node.line});
    return node;
  }

 private:
  const std::string& text_;
  Location where_;
  std::ptrdiff_t counted_ = 0;
  std::size_t nodes_ = 0;
};

}  // namespace

CellGrid split_xml(const std::string& text, const DataFile& source) {
  const std::string file = source.path.string();
  XmlTreeReader reader(text, file);
  pugi::xml_document document;
  const auto parsed = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  const std::string root = lower_case(local_name(document.document_element().name()));
  if (root == "html" || root == "workbook") {
    throw InputError({file}, root == "html" ? "this is a web page" : "this is a workbook in Excel's 2003 XML format",
                     "if it shows the data, open it in a spreadsheet program and save it as xlsx; else download again");
  }
  if (!parsed) {
    throw InputError(reader.advance_to(parsed.offset), "the XML is not valid: " + lower_case(parsed.description()),
                     "if the file was cut short, download it again");
  }
  if (is_market_document(document.document_element()))
    return read_market_document(document.document_element(), text, source);
  RecordNode top;
  for (const pugi::xml_node element : document) {
    if (element.type() == pugi::node_element) top.children.push_back(reader.read(element, 1));
  }
  return flatten_records(top.children.size() == 1 ? top.children.front() : top, source);
}

}  // namespace brpsim
