#include "scenarios/src/data/parallel_arrays.hpp"

#include <algorithm>
#include <map>

#include "scenarios/src/data/serial_date.hpp"
#include "scenarios/src/data/stamp.hpp"

namespace brpsim {
namespace {

using Arrays = std::vector<std::pair<std::string, std::vector<RecordNode*>>>;

// The items of an array of plain values stand among their record's fields, as "name 1", "name 2" and so on.
Arrays arrays_in(RecordNode& record) {
  Arrays arrays;
  for (RecordNode& field : record.children) {
    if (!field.is_array_item) continue;
    const std::string name = field.name.substr(0, field.name.rfind(' '));
    if (arrays.empty() || arrays.back().first != name) arrays.emplace_back(name, std::vector<RecordNode*>());
    arrays.back().second.push_back(&field);
  }
  return arrays;
}

bool holds_times(const Arrays::value_type& array) {
  const std::string& first = array.second.front()->text;
  const std::optional<WrittenTime> time = parse_time(first);
  return array.second.size() > 1 &&
         ((time && time->stamp.date) || (names_a_time(array.first) && unix_time_as_text(first)));
}

// An inner record such as {"name": "Solar", "data": [...]} names its array.
void move_into_rows(RecordNode& record, const std::string& prefix, std::vector<RecordNode>& rows) {
  const auto label = std::ranges::find_if(
      record.children, [](const RecordNode& field) { return field.name == "name" || field.name == "label"; });
  const Arrays arrays = arrays_in(record);
  const bool is_named = !prefix.empty() && label != record.children.end();
  for (const auto& [name, items] : arrays) {
    if (items.size() != rows.size()) continue;
    const std::string header = !is_named ? prefix + name : arrays.size() == 1 ? label->text : label->text + " " + name;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      rows[row].children.push_back({header, std::move(items[row]->text), {}, items[row]->line});
      items[row]->name.clear();
    }
  }
  for (RecordNode& inner : record.children) {
    const std::size_t before = rows.front().children.size();
    if (!inner.children.empty()) move_into_rows(inner, prefix + inner.name + "_", rows);
    if (inner.listed && rows.front().children.size() > before) inner.name.clear();
  }
  std::erase_if(record.children, [](const RecordNode& node) { return node.name.empty(); });
}

}  // namespace

void zip_parallel_arrays(RecordNode& record) {
  const Arrays arrays = arrays_in(record);
  const auto times = std::ranges::find_if(arrays, holds_times);
  // An item of a list that holds values is a row, such as ["2023-01-01", 5].
  if (times == arrays.end() || record.is_array) {
    for (RecordNode& inner : record.children) zip_parallel_arrays(inner);
    return;
  }
  std::vector<RecordNode> rows(times->second.size(), {times->first, "", {}, times->second.front()->line, true});
  move_into_rows(record, "", rows);
  std::ranges::move(rows, std::back_inserter(record.children));
}

}  // namespace brpsim
