#include "scenarios/src/schema/yaml.hpp"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <sstream>

#include "engine/core/names.hpp"
#include "scenarios/src/data/text_file.hpp"

namespace brpsim {
namespace {

constexpr std::size_t most_bytes = 16U << 20U;
constexpr std::size_t most_depth = 32;
constexpr std::size_t most_values = 1'000'000;  // with aliases expanded

// Builds the tree from the parser's events, because YAML::Node would hide how far aliases expand.
class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string file) : file_(std::move(file)) {}

  Value root;

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { add(placed({}, mark), anchor); }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& text) override {
    add(placed(Value::of(text), mark), anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto target = anchors_.find(anchor);
    if (target == anchors_.end()) throw InputError(at(mark), "an alias refers to what contains it", "remove the alias");
    count(target->second, open_.size(), mark);
    add(target->second, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({placed(Value::list(), mark), anchor, {}});
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({placed(Value::record(), mark), anchor, {}});
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Value value;
    YAML::anchor_t anchor;
    std::optional<Value> key;
  };

  [[nodiscard]] Location at(const YAML::Mark& mark) const { return {file_, mark.line + 1}; }

  void count(const Value& value, std::size_t depth, const YAML::Mark& mark) {
    if (depth > most_depth) {
      throw InputError(at(mark), fmt::format("nested more than {} deep", most_depth), "check the brackets");
    }
    bytes_ += value.text.size() + value.key.size();
    if (++values_ > most_values || bytes_ > 2 * most_bytes) {
      throw InputError(at(mark), fmt::format("more than {} values or 32 MiB once aliases are expanded", most_values),
                       "nest fewer aliases, and keep long ladders and series in data files");
    }
    for (const Value& item : value.items) count(item, depth + 1, mark);
  }

  Value placed(Value value, const YAML::Mark& mark) {
    value.where = at(mark);
    count(value, open_.size(), mark);
    return value;
  }

  void close() {
    Open closed = std::move(open_.back());
    open_.pop_back();
    if (const Value* merged = closed.value.find("<<")) {
      const std::vector<Value> sources = merged->one_or_many();
      closed.value.erase("<<");
      for (const Value& source : sources) {
        if (!source.is_record()) throw InputError(source.where, "'<<' needs a set of keys", "merge an alias of one");
        for (const Value& item : source.items) {
          if (!closed.value.has(item.key)) closed.value.items.push_back(item);
        }
      }
    }
    add(std::move(closed.value), closed.anchor);
  }

  void add(Value value, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = value;
    if (open_.empty()) {
      root = std::move(value);
      return;
    }
    Open& parent = open_.back();
    if (parent.value.is_record()) {
      if (!parent.key) {
        if (!value.is_scalar()) throw InputError(value.where, "a key is not a plain name", "write key: value");
        parent.key = std::move(value);
        return;
      }
      value.key = parent.key->text;
      value.where = parent.key->where;
      parent.key.reset();
    }
    parent.value.items.push_back(std::move(value));
  }

  std::string file_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Value> anchors_;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
};

// Text pasted from a page or a word processor is indented with no-break spaces, which YAML would take for letters.
std::string with_plain_spaces(const std::string& text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool no_break = text.compare(i, 2, "\u00A0") == 0;
    plain += no_break ? ' ' : text[i];
    i += no_break ? 1 : 0;
  }
  return plain;
}

// yaml-cpp reads a tab-indented line as if it were not indented, which would move the key without a word.
void refuse_tab_indentation(const std::string& text, const std::string& file) {
  std::istringstream lines(text);
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const std::size_t content = line.find_first_not_of(" \t");
    if (content != std::string::npos && line[content] != '#' && line.starts_with('\t')) {
      throw InputError({file, number}, "this line is indented with a tab, which YAML forbids", "indent with spaces");
    }
  }
}

// Whether another reader of YAML would take a text for something else: NO for false, 010 for 8, or 12:30 for 750.
// Unchecked settings hold numbers as text too, so a plain number counts only under a key that names something.
bool needs_quotes(const Value& value, const std::string& key) {
  if (value.kind != Value::Kind::text || value.text.empty()) return false;
  const std::string word = lower_case(value.text);
  constexpr std::array words{"y", "n", "yes", "no", "on", "off", ".inf", ".nan", "=", "<<"};
  constexpr std::array naming_keys{"name",  "zone", "column", "sheet", "only", "groups",
                                   "group", "case", "brp",    "file",  "node", "currency"};
  const bool is_name = std::ranges::count(naming_keys, lower_case(key)) > 0;
  if (std::ranges::count(words, word) > 0 || (is_name && (word == "true" || word == "false"))) return true;
  const std::size_t first_digit = word.find_first_not_of("+-.");
  if (first_digit == std::string::npos || word[first_digit] < '0' || word[first_digit] > '9') return false;
  if (word.find_first_not_of("0123456789+-._:abcdefotxz ") != std::string::npos) return false;
  const bool has_leading_zero = word[first_digit] == '0' && word.size() > first_digit + 1 &&
                                word[first_digit + 1] != '.' && word.find('.') == std::string::npos;
  return is_name || has_leading_zero || word.find_first_of(":_") != std::string::npos ||
         std::ranges::count(word, '-') > 1;
}

void emit(YAML::Emitter& out, const Value& value, const std::string& key, bool quotes) {
  if (value.kind == Value::Kind::null) {
    out << YAML::Null;
  } else if (value.is_scalar()) {
    if (quotes && needs_quotes(value, key)) out << YAML::DoubleQuoted;
    out << value.text;
  } else {
    if (std::ranges::all_of(value.items, &Value::is_scalar)) out << YAML::Flow;
    out << (value.is_list() ? YAML::BeginSeq : YAML::BeginMap);
    for (const Value& item : value.items) {
      if (value.is_record()) out << YAML::Key << item.key << YAML::Value;
      emit(out, item, value.is_record() ? item.key : key, quotes);
    }
    out << (value.is_list() ? YAML::EndSeq : YAML::EndMap);
  }
}

}  // namespace

Value parse_yaml(const std::string& text, const std::string& file) {
  if (text.size() > most_bytes) {
    throw InputError({file}, "the YAML is larger than 16 MiB", "keep long ladders and series in data files");
  }
  refuse_tab_indentation(text, file);
  std::istringstream stream(with_plain_spaces(text));
  try {
    YAML::Parser parser(stream);
    TreeBuilder first(file);
    parser.HandleNextDocument(first);
    TreeBuilder second(file);
    if (parser.HandleNextDocument(second) && second.root.kind != Value::Kind::null) {
      throw InputError(second.root.where, "a second YAML document starts here", "remove the '---' line above it");
    }
    if (first.root.where.file.empty()) first.root.where = {file};
    return first.root;
  } catch (const YAML::Exception& problem) {
    throw InputError({file, problem.mark.line + 1}, "this is not valid YAML: " + problem.msg,
                     "check the indentation, brackets and quotes on this line and the ones above it");
  }
}

Value read_yaml(const std::filesystem::path& path, const Location& named_at) {
  return parse_yaml(read_text(path, named_at), path.string());
}

std::string to_yaml(const Value& value, bool on_one_line) {
  YAML::Emitter out;
  if (on_one_line) out << YAML::Flow;
  // One line is for labels and messages.
  emit(out, value, "", !on_one_line);
  return std::string(out.c_str()) + (on_one_line ? "" : "\n");
}

}  // namespace brpsim
