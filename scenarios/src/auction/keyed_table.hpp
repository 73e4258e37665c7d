// A table whose first row names its columns with a scenario's keys.
#pragma once

#include "scenarios/src/data/table.hpp"

namespace brpsim {

class KeyedTable {
 public:
  KeyedTable(const std::filesystem::path& path, const Location& named_at, const std::vector<std::string>& required,
             const std::vector<std::string>& optional);

  // Past the last column if there is none of that name.
  [[nodiscard]] std::size_t column(const std::string& key) const;
  // An empty cell is an error unless a value is given for it.
  [[nodiscard]] std::vector<double> numbers(const std::string& key, std::optional<double> absent) const;
  [[nodiscard]] std::string_view text(std::size_t row, std::size_t column, std::string_view absent) const;

  [[nodiscard]] const std::string& file() const { return table_.body.file; }
  [[nodiscard]] int line(std::size_t row) const { return table_.body.rows[row].line; }
  [[nodiscard]] Location at(std::size_t row) const { return {file(), line(row)}; }

 private:
  Table table_;
};

}  // namespace brpsim
