#pragma once

#include "tools/history/calibration/calibration.hpp"

namespace brpsim {

// The fitted market as a scenario that needs no data file.
std::string scenario_text(const Calibration& fit);

// The key `calibration`, which carries them into the results.
std::string notes_text(const std::vector<std::string>& assumptions, const std::vector<std::string>& warnings);

}  // namespace brpsim
