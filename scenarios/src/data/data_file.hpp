#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/time/instant.hpp"

namespace brpsim {

enum class DateOrder { detect, day_first, month_first };
enum class DecimalMark { detect, point, comma };
enum class Stamps { detect, start, end };

// Keeps the rows, or the series, in which a column has one of some values.
struct Condition {
  std::string column;
  std::vector<std::string> values;
  // Shared by all the files that it is for, of which some may lack the column.
  std::shared_ptr<bool> is_used = std::make_shared<bool>(false);

  // The one with that whole name, in any letter case, or else the first with it as a part.
  [[nodiscard]] std::optional<std::size_t> column_among(const std::vector<std::string>& names) const;
  // Those that are meant. Throws InputError for a value that is not there.
  [[nodiscard]] std::set<std::string> values_among(const std::vector<std::string>& present, const std::string& header,
                                                   const std::string& file) const;
};

struct FileLayout;

// A user's file, with the settings that resolve what the file itself leaves open. Each is a scenario key of the
// same name.
struct DataFile {
  std::filesystem::path path;
  Location named_at;     // where the user asked for it
  std::string timezone;  // for stamps with no offset, where the file does not say
  std::string encoding;  // empty: detect
  DateOrder date_order = DateOrder::detect;
  DecimalMark decimal = DecimalMark::detect;
  Stamps stamps = Stamps::detect;
  std::string sheet = {};                   // of a workbook; empty: the only one with numbers
  std::string country = {};                 // whose bids to take from a list that covers several
  std::optional<Duration> resolution = {};  // how long a numbered period lasts
  std::vector<Condition> where = {};
  std::vector<std::shared_ptr<const FileLayout>> layouts = {};  // the user's own, which come first
  std::shared_ptr<const std::string> content = {};              // of a file in an archive, which has no path to read
};

}  // namespace brpsim
