#include "scenarios/src/data/record_tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <list>
#include <map>
#include <tuple>

#include "engine/core/names.hpp"
#include "scenarios/src/data/grid_builder.hpp"
#include "scenarios/src/data/stamp.hpp"

namespace brpsim {
namespace {

constexpr std::size_t most_titles = 100;

bool is_dated_field(const RecordNode& field) {
  const std::optional<WrittenTime> time = parse_time(field.text);
  return time && time->stamp.date;
}

// All the records that the same names lead to.
struct RecordKind {
  RecordKind* parent = nullptr;
  std::string name;
  std::map<std::string, RecordKind*> inner;
  std::size_t count = 0;
  std::size_t fields = 0;
  std::size_t depth = 0;
  int line = 0;
  bool listed = false;
  bool dated = false;    // by a field of its own or of a part that is not listed
  bool on_path = false;  // is the kind of the rows, or encloses it
  bool in_rows = false;
  bool dated_further_in = false;
  std::map<std::string, std::size_t> columns;

  [[nodiscard]] auto rank() const { return std::tuple(count, listed, listed ? depth : fields); }
};

// Calls visit(name, field) for a record's fields, with those of its parts named like "timeInterval_start".
template <class Visit>
void each_field(const RecordNode& record, const RecordKind& kind, const std::string& prefix, const Visit& visit) {
  for (const RecordNode& node : record.children) {
    const auto part = kind.inner.find(node.name);
    if (node.children.empty()) {
      if (part == kind.inner.end() || !node.text.empty()) visit(prefix + node.name, node);
    } else if (!part->second->on_path && !part->second->listed) {
      each_field(node, *part->second, prefix + node.name + "_", visit);
    }
  }
}

class Flattener {
 public:
  Flattener(const RecordNode& root, const DataFile& file) : file_(file.path.string()), grid_(file_) {
    survey(root, kinds_.emplace_back());
    choose_rows(file.sheet);
    name_columns(root, kinds_.front());
    grid_.start_row(rows_->line);
    for (std::size_t column = 0; column < names_.size(); ++column) grid_.set_cell(column, names_[column]);
    std::vector<PlacedField> fields;
    add_rows(root, kinds_.front(), fields);
  }

  CellGrid finish() && {
    CellGrid grid = std::move(grid_).finish();
    grid.notes = std::move(notes_);
    return grid;
  }

 private:
  using PlacedField = std::pair<std::size_t, const RecordNode*>;

  void survey(const RecordNode& record, RecordKind& kind) {
    if (kind.count++ == 0) kind.line = record.line;
    kind.listed = kind.listed || record.listed;
    for (const RecordNode& node : record.children) {
      if (node.children.empty()) {
        ++kind.fields;
        kind.dated = kind.dated || is_dated_field(node);
        continue;
      }
      RecordKind*& inner = kind.inner[node.name];
      if (inner == nullptr) {
        inner = &kinds_.emplace_back();
        inner->parent = &kind;
        inner->name = node.name;
        inner->depth = kind.depth + 1;
      }
      survey(node, *inner);
    }
  }

  void choose_rows(const std::string& wanted) {
    rows_ = &*std::max_element(kinds_.begin(), kinds_.end(), [](const RecordKind& one, const RecordKind& other) {
      return one.rank() < other.rank();
    });
    const auto named = std::ranges::find_if(
        kinds_, [&](const RecordKind& kind) { return kind.listed && lower_case(kind.name) == lower_case(wanted); });
    const bool is_chosen = !wanted.empty() && named != kinds_.end();
    if (is_chosen) rows_ = &*named;
    for (RecordKind* kind = rows_; kind != nullptr; kind = kind->parent) kind->on_path = true;
    // NOLINTNEXTLINE(modernize-loop-convert): clang 14 cannot parse the reverse view that it suggests.
    for (auto kind = kinds_.rbegin(); kind != kinds_.rend(); ++kind) {
      if (kind->on_path) continue;
      if (!kind->listed) kind->parent->dated = kind->parent->dated || kind->dated;
      if (is_chosen || !kind->listed || kind->count < 2 || !(kind->dated || kind->fields * 4 > rows_->fields)) continue;
      // A much shorter list sums the other up, as blocks of hours do.
      if (2 * kind->count <= rows_->count) {
        notes_.push_back(
            fmt::format("the list '{}' is read, and '{}' left out; `sheet` picks a list", rows_->name, kind->name));
      } else {
        throw InputError({file_, kind->line},
                         fmt::format("the file has two lists of records, '{}' and '{}'", rows_->name, kind->name),
                         "set `sheet` to the name of one, or save the table as CSV");
      }
    }
    bool dated = false;
    for (RecordKind* kind = rows_; kind != nullptr; kind = kind->parent) {
      kind->dated_further_in = dated;
      kind->in_rows = kind == rows_ || kind->count > 1 || (kind->dated && !dated && kind->parent != nullptr);
      dated = dated || kind->dated;
    }
  }

  template <class Visit>
  static void each_inner(const RecordNode& record, const RecordKind& kind, const Visit& visit) {
    for (const RecordNode& node : record.children) {
      if (!node.children.empty() && kind.inner.at(node.name)->on_path) visit(node, *kind.inner.at(node.name));
    }
  }

  void name_columns(const RecordNode& record, RecordKind& kind) {
    each_field(record, kind, "", [&](const std::string& name, const RecordNode& field) {
      if (kind.columns.contains(name)) return;
      if (!kind.in_rows) {
        if (field.text.empty() || ++titles_ > most_titles) return;
        grid_.start_row(field.line);
        grid_.set_cell(0, name + ": " + field.text);
      } else if (!kind.dated_further_in || !is_dated_field(field)) {  // the span of a whole list is no row's time
        kind.columns[name] = names_.size();
        names_.push_back(name);
      }
    });
    each_inner(record, kind, [&](const RecordNode& node, RecordKind& inner) { name_columns(node, inner); });
  }

  void add_rows(const RecordNode& record, const RecordKind& kind, std::vector<PlacedField>& fields) {
    const std::size_t inherited = fields.size();
    each_field(record, kind, "", [&](const std::string& name, const RecordNode& field) {
      if (const auto column = kind.columns.find(name); column != kind.columns.end()) {
        fields.emplace_back(column->second, &field);
      }
    });
    const auto own = fields.begin() + static_cast<std::ptrdiff_t>(inherited);
    std::sort(own, fields.end());
    const auto twice =
        std::adjacent_find(own, fields.end(), [](auto one, auto next) { return one.first == next.first; });
    if (twice != fields.end()) {
      throw InputError({file_, twice->second->line}, fmt::format("a record has '{}' twice", names_[twice->first]),
                       "keep one, or give them different names");
    }
    if (&kind == rows_) {
      grid_.start_row(record.line);
      for (const auto& [column, field] : fields) grid_.set_cell(column, field->text);
    }
    each_inner(record, kind, [&](const RecordNode& node, RecordKind& inner) { add_rows(node, inner, fields); });
    fields.resize(inherited);
  }

  std::string file_;
  GridBuilder grid_;
  std::list<RecordKind> kinds_;  // each after the one around it
  RecordKind* rows_ = nullptr;
  std::vector<std::string> names_;
  std::vector<std::string> notes_;
  std::size_t titles_ = 0;
};

}  // namespace

void check_tree_size(std::size_t depth, std::size_t nodes, const Location& where) {
  if (depth <= deepest_nesting && nodes <= most_tree_nodes) return;
  throw InputError(where,
                   fmt::format("the file is beyond the limits of {} levels of nesting and {} fields", deepest_nesting,
                               most_tree_nodes),
                   "keep only the records that you need, or save the table as CSV");
}

CellGrid flatten_records(const RecordNode& root, const DataFile& file) {
  CellGrid grid = Flattener(root, file).finish();
  if (grid.rows.empty())
    throw InputError({file.path.string()}, "the file holds no records", "export or download it again");
  return grid;
}

}  // namespace brpsim
