// A file can hold several series under one header, one for each area or product. `where` picks among them.
#pragma once

#include "scenarios/src/data/time_columns.hpp"

namespace brpsim {

// Keeps the rows that meet the conditions on columns that the grid has. Throws InputError if none does.
void select_rows(CellGrid& grid, const std::vector<Condition>& conditions);

// Throws InputError for a condition whose column none of the files that were read had.
void refuse_unused_conditions(const DataFile& file);

// The error for series that must be picked from, with the setting that does it.
InputError told_apart_by(const std::string& column, const std::vector<std::string>& values, const std::string& cause,
                         const Location& where);

// Throws that error if rows share their times and one column tells them apart.
void refuse_mixed_series(const Table& table, const TimeColumns& times);

}  // namespace brpsim
