#pragma once

#include "tools/history/calibration/calibration.hpp"

namespace brpsim {

// The fitted market as a scenario that needs no data file.
std::string scenario_text(const Calibration& fit);

}  // namespace brpsim
