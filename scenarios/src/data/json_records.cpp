#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "scenarios/src/data/grid_builder.hpp"
#include "scenarios/src/data/parallel_arrays.hpp"
#include "scenarios/src/data/record_tree.hpp"

namespace brpsim {
namespace {

// Takes the parser's events, since its own tree has no lines and no limit on nesting.
class JsonTreeReader : public nlohmann::json_sax<nlohmann::json> {
 public:
  JsonTreeReader(const std::string& text, const std::string& file) : text_(text), stream_(text), where_{file, 1} {}

  RecordNode read() {
    open_.push_back({{}, false, 0});
    nlohmann::json::sax_parse(stream_, this);
    return std::move(open_.front().node);
  }

  bool null() override { return add_field(""); }
  bool boolean(bool value) override { return add_field(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add_field(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add_field(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override { return add_field(beyond_doubt(text)); }
  bool string(string_t& text) override { return add_field(text); }
  bool binary(binary_t& /*bytes*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return open(false); }
  bool start_array(std::size_t /*size*/) override { return open(true); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    key_ = name;
    return true;
  }

  bool parse_error(std::size_t offset, const std::string& /*token*/, const nlohmann::json::exception& error) override {
    advance_to(static_cast<std::ptrdiff_t>(offset) - 1);
    const std::string_view message = error.what();
    const std::size_t dash = message.find(" - ");
    const std::string_view cause = dash == std::string_view::npos ? "a number is too large" : message.substr(dash + 3);
    throw InputError(where_, fmt::format("the JSON is not valid: {}", cause.substr(0, cause.find(';'))),
                     "if the file was cut short, download it again");
  }

 private:
  struct OpenNode {
    RecordNode node;
    bool is_array = false;
    std::size_t items = 0;
  };

  void advance_to(std::ptrdiff_t offset) {
    const std::ptrdiff_t end = std::clamp(offset, counted_, std::ssize(text_));
    where_.line += static_cast<int>(std::count(text_.begin() + counted_, text_.begin() + end, '\n'));
    counted_ = end;
  }

  bool add_field(std::string text) {
    check_tree_size(open_.size(), ++nodes_, where_);
    OpenNode& outer = open_.back();
    std::string name = outer.is_array ? fmt::format("{} {}", outer.node.name, ++outer.items) : key_;
    outer.node.children.push_back({std::move(name), std::move(text), {}, where_.line, false, outer.is_array});
    return true;
  }

  bool open(bool is_array) {
    advance_to(stream_.tellg());
    check_tree_size(open_.size(), ++nodes_, where_);
    const OpenNode& outer = open_.back();
    open_.push_back(
        {{outer.is_array ? outer.node.name : key_, "", {}, where_.line, outer.is_array, false, is_array}, is_array, 0});
    return true;
  }

  // An array's items stand beside its parent's fields, as in XML, unless the array is itself an item: a row.
  bool close() {
    OpenNode closed = std::move(open_.back());
    open_.pop_back();
    std::vector<RecordNode>& siblings = open_.back().node.children;
    if (closed.is_array && !closed.node.listed) {
      std::move(closed.node.children.begin(), closed.node.children.end(), std::back_inserter(siblings));
    } else if (!closed.node.children.empty()) {
      siblings.push_back(std::move(closed.node));
    }
    return true;
  }

  const std::string& text_;
  std::istringstream stream_;
  Location where_;
  std::ptrdiff_t counted_ = 0;
  std::size_t nodes_ = 0;
  std::string key_ = "column";  // names the items of an array at the top
  std::vector<OpenNode> open_;
};

// Python writes NaN for a missing number, and logs have one record a line with no list around them.
std::string as_standard_json(const std::string& text) {
  std::string standard;
  bool in_string = false;
  bool has_lines = false;
  std::ptrdiff_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (in_string) {
      if (letter == '\\' && at + 1 < text.size()) standard += text[at++];
      in_string = letter != '"';
    } else if (letter == 'N' && text.compare(at, 3, "NaN") == 0) {
      standard += "null";
      at += 2;
      continue;
    } else {
      in_string = letter == '"';
      if (letter == '{' && depth == 0 && standard.ends_with('\n') && standard.find('}') != std::string::npos) {
        standard += ',';
        has_lines = true;
      }
      depth += static_cast<int>(letter == '{' || letter == '[') - static_cast<int>(letter == '}' || letter == ']');
    }
    standard += text[at];
  }
  return has_lines ? "[" + standard + "]" : standard;
}

}  // namespace

CellGrid split_json(const std::string& text, const DataFile& file) {
  RecordNode root = JsonTreeReader(as_standard_json(text), file.path.string()).read();
  zip_parallel_arrays(root);
  return flatten_records(root, file);
}

}  // namespace brpsim
