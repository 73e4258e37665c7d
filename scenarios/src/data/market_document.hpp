// ENTSO-E's market documents (IEC 62325-451), as its Transparency Platform's API returns them.
#pragma once

#include <pugixml.hpp>

#include "scenarios/src/data/cell_grid.hpp"
#include "scenarios/src/data/data_file.hpp"

namespace brpsim {

bool is_market_document(pugi::xml_node root);

// One row for each interval, and a column for each quantity, direction and price category. The file's conditions pick
// among its series. `text` is what the document was parsed from. Throws InputError.
CellGrid read_market_document(pugi::xml_node root, std::string_view text, const DataFile& file);

}  // namespace brpsim
