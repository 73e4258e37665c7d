// Tables whose rows do not each carry their date, brought into the usual shape.
#pragma once

#include "scenarios/src/data/cell_grid.hpp"

namespace brpsim {

// A table with the periods of a day across its columns gets a row for each. A table of one day, whose date stands only
// in a title, gets a column with that date. Any other stays as it is.
CellGrid with_a_date_in_each_row(CellGrid grid);

}  // namespace brpsim
