#pragma once

#include "tools/history/calibration/calibration.hpp"

namespace brpsim {

// The fitted market as a scenario that needs no data file.
std::string scenario_text(const Calibration& fit);

// The key `calibration`, which carries them into the results.
std::string notes_text(const std::vector<std::string>& assumptions, const std::vector<std::string>& warnings);

// With five significant digits, and never an exponent, which some YAML readers take for text.
std::string plain_number(double value);
// As the lines under `up` or `down`.
std::string bids_text(const std::vector<Bid>& bids);

}  // namespace brpsim
