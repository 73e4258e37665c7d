// How the fit does on the span that it has not seen.
#pragma once

#include "tools/history/calibration/calibration.hpp"

namespace brpsim {

// Whether, on the fitted span, the ladder's mean price is nearer to the published one than its marginal price.
bool fits_average_pricing(const Calibration& fit);

double simulated_mean_imbalance(const std::string& scenario);

// Against a run of the fitted scenario, learning included. The naive model has an independent normal imbalance with
// the fitted span's mean and spread, and settles at that span's day-ahead prices.
std::vector<FitCheck> compare_distributions(const Calibration& fit);

// Period by period. The naive forecasts are the mean imbalance and the day-ahead price.
std::vector<FitCheck> compare_forecasts(const Calibration& fit);

}  // namespace brpsim
