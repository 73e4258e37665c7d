// Finds a backtest's series and bids in the user's files.
#pragma once

#include <array>

#include "engine/time/time_series.hpp"
#include "engine/time/zone.hpp"
#include "scenarios/src/data/ladder_history.hpp"

namespace brpsim {

namespace border_input {
enum Index : std::size_t {
  spot,
  foreign,
  volume,
  import_capacity,
  export_capacity,
  price_long,
  price_short,
  imbalance,
  count
};
// Each is also the option that names the input.
inline const std::array<std::string, count> names = {
    "spot", "foreign", "volume", "import-capacity", "export-capacity", "price-long", "price-short", "imbalance"};
}  // namespace border_input

struct BorderRequest {
  std::vector<DataFile> files;  // not empty; files named elsewhere are read with the same settings
  std::vector<DataFile> ladder_files;
  // Each entry is COLUMN, FILE or FILE:COLUMN, or a number for a volume or a capacity.
  std::array<std::vector<std::string>, border_input::count> named;
  bool imports = true;
  bool exports = true;
  bool uses_volume = true;
  std::optional<bool> positive_is_short;
  std::string local_zone;
};

struct BorderInput {
  std::optional<TimeSeries> series;
  std::optional<double> constant;

  [[nodiscard]] bool given() const { return series || constant; }
};

// Only what the request uses, so that a gap in anything else skips no period.
struct BorderInputs {
  std::array<BorderInput, border_input::count> values;
  std::vector<LadderHistory> ladders;
  std::optional<Bids> standing_ladder;
  TimeZone zone;
  std::string currency;  // empty if no header names it
  std::vector<std::string> paths;
  std::vector<std::string> notes;

  [[nodiscard]] bool has(border_input::Index input) const { return values[input].given(); }
  [[nodiscard]] bool has_ladder() const { return standing_ladder || !ladders.empty(); }
};

BorderInputs read_border_inputs(const BorderRequest& request);

}  // namespace brpsim
