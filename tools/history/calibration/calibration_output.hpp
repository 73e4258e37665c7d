#pragma once

#include "tools/history/calibration/calibration.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

// `path` is where the scenario was written.
Document summarise(const Calibration& fit, const std::string& path);
Document describe(const Calibration& fit);
Value as_json(const Calibration& fit, const std::string& path);
std::vector<Section> calibration_sections(const Calibration& fit, const std::string& path);

}  // namespace brpsim
