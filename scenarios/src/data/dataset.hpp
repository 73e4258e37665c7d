// A file of time series, understood with the help of its publisher's layout if it has a known one.
#pragma once

#include <string>
#include <vector>

#include "engine/time/time_series.hpp"
#include "scenarios/src/data/column_info.hpp"
#include "scenarios/src/data/data_file.hpp"
#include "scenarios/src/data/layouts.hpp"
#include "scenarios/src/data/time_axis.hpp"
#include "scenarios/src/data/units.hpp"

namespace brpsim {

// Throws InputError for whatever the file leaves open or gets wrong.
class Dataset {
 public:
  explicit Dataset(const DataFile& file);

  // "Elia imbalance prices"; "plain table" if no layout fits.
  [[nodiscard]] const std::string& layout() const { return layout_; }
  // The zone that the times were read in; empty if each has its own offset and nothing names the zone.
  [[nodiscard]] const std::string& zone() const { return zone_; }
  // The publisher's own clock, even where the file is in UTC; else zone().
  [[nodiscard]] const std::string& market_zone() const { return market_zone_; }
  // Those with numbers.
  [[nodiscard]] const std::vector<ColumnInfo>& columns() const { return columns_; }
  // By its header or an unambiguous part of it, in any letter case. With no name, the only column.
  [[nodiscard]] const ColumnInfo& column(const std::string& name) const;
  // Null unless just one column has the role.
  [[nodiscard]] const ColumnInfo* find(Role role) const;
  // In the file's unit and sign.
  [[nodiscard]] TimeSeries series(const ColumnInfo& column) const;
  // What was assumed or left out.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const TimeAxis& axis() const { return axis_; }

 private:
  void read_times(const FileLayout* known);
  void describe_columns(const FileLayout* known);
  void find_directions();
  [[nodiscard]] std::size_t place_of(const ColumnInfo& column) const;

  DataFile file_;
  Table table_;
  TimeColumns times_;
  TimeAxis axis_;
  std::string layout_;
  std::string zone_;
  std::string market_zone_;
  std::vector<ColumnInfo> columns_;
  std::vector<ColumnInfo> every_column_;         // by its place in the table
  std::optional<std::size_t> direction_column_;  // says Surplus or Deficit
  std::optional<std::size_t> unsigned_column_;   // takes its sign from there
  std::vector<std::string> notes_;
};

// One series from those of several files, which may overlap where they agree. Throws InputError where they do not.
TimeSeries join_series(std::vector<TimeSeries> parts);

}  // namespace brpsim
