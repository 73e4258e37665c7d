#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "engine/core/error.hpp"
#include "engine/time/instant.hpp"

namespace brpsim {

enum class DateOrder { detect, day_first, month_first };
enum class DecimalMark { detect, point, comma };
enum class Stamps { detect, start, end };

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
};

}  // namespace brpsim
