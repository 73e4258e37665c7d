// What a table says of its units outside the headers: in columns such as "Currency" or "Einheit", and in titles.
#pragma once

#include "scenarios/src/data/table.hpp"

namespace brpsim {

class StatedUnits {
 public:
  // Throws InputError where such a column changes, since a column of numbers has one unit.
  explicit StatedUnits(const Table& table);

  // From the column's own header or row of units, and else from the table. Empty if nothing says.
  [[nodiscard]] std::string of(const Column& column) const;
  [[nodiscard]] const std::string& currency() const { return currency_; }

 private:
  void take(const std::string& name, std::string_view value);

  std::string currency_;
  std::string price_per_;  // "MWh"
  std::string unit_;
};

}  // namespace brpsim
