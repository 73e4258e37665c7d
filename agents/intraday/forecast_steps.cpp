#include "agents/intraday/forecast_steps.hpp"

#include <cmath>

namespace brpsim {

ForecastSteps::ForecastSteps(Zone& zone, BrpGroup& brps, std::size_t forecasts)
    : group(brps), zone_(zone), forecasts_(forecasts) {}

void ForecastSteps::draw() {
  const InformationSettings shares = group.settings().information.value_or(InformationSettings());
  // A BRP without information has nothing to wait for.
  const bool waits = shares.own > 0 || shares.system > 0;
  const auto count = static_cast<double>(forecasts_);
  const auto final_mw = [&](std::size_t cell) { return group.settings().size_mw * group.chosen_positions()[cell]; };
  for (std::size_t k = 0; k < forecasts_; ++k) {
    const std::int64_t index = zone_.round * static_cast<std::int64_t>(forecasts_) + static_cast<std::int64_t>(k);
    const float* news = news_.draws(index);
    const float* arrivals = arrivals_.draws(index);
    const double left = count - static_cast<double>(k);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const double before_mw = k == 0 ? mean_mw_[cell] : steps_[cell * forecasts_ + k - 1].wanted_mw;
      const double variance_to_come = waits ? variance_[cell] * (left - 1) / count : 0;
      steps_[cell * forecasts_ + k] = {.wanted_mw = std::lerp(before_mw, final_mw(cell), waits ? 1 / left : 1) +
                                                    std::sqrt(variance_to_come / left) * news[cell],
                                       .doubt_mw = std::sqrt(variance_to_come),
                                       .arrival = arrivals[cell]};
    }
  }
  const double weight = std::max(1 / ++rounds_, 0.005);
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const double change_mw = final_mw(cell) - mean_mw_[cell];
    mean_mw_[cell] += weight * change_mw;
    variance_[cell] = (1 - weight) * (variance_[cell] + weight * change_mw * change_mw);
  }
}

void ForecastSteps::list(std::size_t lane, std::vector<Session::Step>& steps) const {
  for (std::size_t member = 0; member < cells_.members; ++member) {
    const std::span own = std::span(steps_).subspan(cells_.at(member, lane) * forecasts_, forecasts_);
    steps.insert(steps.end(), own.begin(), own.end());
  }
}

void ForecastSteps::exchange(const StateExchange& state) {
  const StateExchange own = state.within("book/brps/" + group.settings().name);
  own.value("rounds", rounds_);
  own.cells("mean_mw", mean_mw_, cells_);
  own.cells("variance", variance_, cells_);
}

}  // namespace brpsim
