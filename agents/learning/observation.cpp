#include "agents/learning/observation.hpp"

#include <cmath>

#include "engine/simd/views.hpp"

namespace brpsim {
namespace {

// For intraday_spread, the day-ahead price is still to be taken off.
const double* public_values(const Situation& situation, std::size_t figure) {
  const std::array values{situation.published_imbalance_mw, situation.published_spread, situation.day_ahead_price,
                          situation.intraday_price,         situation.up_spread,        situation.down_spread};
  return values.at(figure - own_figures);
}

}  // namespace

double observed_value(const Situation& situation, Observed figure, Cells cells, std::size_t cell) {
  if (figure == Observed::forecast) return situation.size_mw * situation.forecast.at(cell);
  if (figure == Observed::signal) return situation.signal_mw.at(cell);
  if (figure == Observed::last_error) return situation.size_mw * situation.last_error.at(cell);
  const std::size_t lane = cells.lane(cell);
  return public_values(situation, static_cast<std::size_t>(figure))[lane] -
         (figure == Observed::intraday_spread ? situation.day_ahead_price[lane] : 0);
}

StandardScores::StandardScores(Cells cells)
    : lanes_(cells.width), public_(observed_names.size() - own_figures, PublicFigure(lanes_)), zero_(lanes_) {}

void StandardScores::observe(const Situation& situation) {
  // A price spike counts as no more than this many standard deviations.
  constexpr double furthest = 4;
  own_ = {situation.forecast.surprise, situation.signal_mw.surprise, situation.last_error.surprise};
  for (std::size_t index = own_figures; PublicFigure & figure : public_) {
    std::copy_n(public_values(situation, index), lanes_, figure.last.begin());
    if (static_cast<Observed>(index++) == Observed::intraday_spread) {
      for (std::size_t lane = 0; lane < lanes_; ++lane) figure.last[lane] -= situation.day_ahead_price[lane];
    }
    for (std::size_t lane = 0; lane < lanes_ && figure.varies; ++lane) {
      const double score = (figure.last[lane] - figure.mean[lane]) * figure.per_sd[lane];
      figure.score.set(lane, static_cast<float>(std::min(std::max(score, -furthest), furthest)));
    }
  }
}

void StandardScores::adapt(std::int64_t count) {
  // Below this, what varies is rounding: a millionth of a MW or of a money/MWh.
  constexpr double least_variance = 1e-12;
  const double weight = 1 / static_cast<double>(count);
  for (PublicFigure& figure : public_) {
    for_each_lane(lanes_, [&figure, weight](std::size_t lane) {
      const double change = figure.last[lane] - figure.mean[lane];
      figure.mean[lane] += weight * change;
      figure.variance[lane] = (1 - weight) * (figure.variance[lane] + weight * change * change);
    });
    // Roots are slow, and spreads change slowly.
    if (count % 16 != 0) continue;
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      figure.per_sd[lane] = figure.variance[lane] > least_variance ? 1 / std::sqrt(figure.variance[lane]) : 0;
      figure.varies |= figure.per_sd[lane] > 0;
    }
  }
}

bool StandardScores::varies(Observed figure) const {
  const auto index = static_cast<std::size_t>(figure);
  return index < own_figures ? own_[index] != nullptr : public_[index - own_figures].varies;
}

StandardScores::ByCell StandardScores::of(Observed figure) const {
  const auto index = static_cast<std::size_t>(figure);
  if (index >= own_figures) return public_[index - own_figures].score.by_cell();
  return own_[index] != nullptr ? ByCell{own_[index], ~std::size_t{0}} : zero_.by_cell();
}

void StandardScores::exchange(const StateExchange& state) {
  for (std::size_t index = own_figures; PublicFigure & figure : public_) {
    const StateExchange own = state.within(std::string(observed_names[index++]));
    own.value("mean", figure.mean[state.lane()]);
    own.value("variance", figure.variance[state.lane()]);
    own.value("per_sd", figure.per_sd[state.lane()]);
    figure.varies |= figure.per_sd[state.lane()] > 0;
  }
}

}  // namespace brpsim
