// XML and JSON as one kind of tree, whose repeated records become the rows of a table.
#pragma once

#include <string>
#include <vector>

#include "engine/core/error.hpp"
#include "scenarios/src/data/cell_grid.hpp"
#include "scenarios/src/data/data_file.hpp"

namespace brpsim {

inline constexpr std::size_t deepest_nesting = 64;
inline constexpr std::size_t most_tree_nodes = 20'000'000;

struct RecordNode {
  std::string name;
  std::string text;  // of a field, which has no children
  std::vector<RecordNode> children;
  int line = 0;
  bool listed = false;         // an item of a JSON array, or an element with a namesake beside it
  bool is_array_item = false;  // a plain value in a JSON array
  bool is_array = false;       // which is itself an item of an array
};

// Throws InputError beyond the limits.
void check_tree_size(std::size_t depth, std::size_t nodes, const Location& where);

// The list that `sheet` names, or else the commonest record, gives the rows and its fields the columns, after those of
// the repeated records around it. The other enclosing fields become titles, as "name: text". Throws InputError.
CellGrid flatten_records(const RecordNode& root, const DataFile& file);

// From decoded text. Both throw InputError.
CellGrid split_xml(const std::string& text, const DataFile& file);
CellGrid split_json(const std::string& text, const DataFile& file);

}  // namespace brpsim
