// What a party knows when it chooses. Every rule, Python and the audit see the same.
#pragma once

#include <array>
#include <string_view>

#include "engine/state/state.hpp"
#include "engine/time/clock.hpp"
#include "markets/settlement/imbalance_market.hpp"

namespace brpsim {

// A figure that each BRP knows for itself: mean + sd * surprise[cell]. Without surprises, it is just the mean.
struct OwnFigure {
  const float* surprise = nullptr;
  double mean = 0;
  double sd = 0;

  [[nodiscard]] double at(std::size_t cell) const { return surprise == nullptr ? mean : mean + sd * surprise[cell]; }
};

// The arrays are per lane. A party that chooses before the day-ahead market clears sees the last round's prices.
struct Situation {
  std::int64_t round = 0;
  const RoundClock& clock;
  const double* day_ahead_price = nullptr;
  const double* published_imbalance_mw = nullptr;
  const double* published_spread = nullptr;  // the mean of the two imbalance prices, less the day-ahead price
  const double* intraday_price = nullptr;    // before the zone's own parties trade
  // The mean price of a typical activation on each side of the ladder, less the day-ahead price.
  const double* up_spread = nullptr;
  const double* down_spread = nullptr;
  bool follows_the_day = false;  // some input depends on the time of day

  // Only BRPs have these.
  double size_mw = 1;
  OwnFigure forecast = {};    // of its own error, as a fraction of size
  OwnFigure signal_mw = {};   // what it expects of the external imbalance
  OwnFigure last_error = {};  // where errors have memory

  const float* fullness = nullptr;  // only assets have this: by cell, from -1 when empty to 1 when full
};

// The figures of a Situation, but for the time. A BRP's own come first.
enum class Observed {
  forecast,
  signal,
  last_error,
  published_imbalance,
  published_spread,
  day_ahead_price,
  intraday_spread,
  up_spread,
  down_spread,
};
inline constexpr std::size_t own_figures = 3;
inline constexpr std::array<std::string_view, 9> observed_names{
    "forecast",        "signal",          "last_error", "published_imbalance", "published_spread",
    "day_ahead_price", "intraday_spread", "up_spread",  "down_spread"};

// In MW or in money/MWh.
double observed_value(const Situation& situation, Observed figure, Cells cells, std::size_t cell);

// The same figures in standard deviations from their means, so that no rule depends on their units. A BRP knows the
// spread of its own figures, and estimates that of the public ones as it goes.
class StandardScores {
 public:
  using ByCell = LaneValues<float>::ByCell;

  explicit StandardScores(Cells cells);

  void observe(const Situation& situation);
  // Takes the last observation into the means and spreads, as one of `count` so far.
  void adapt(std::int64_t count);

  // A figure that has not varied in any lane scores 0, and can be passed over.
  [[nodiscard]] bool varies(Observed figure) const;
  [[nodiscard]] ByCell of(Observed figure) const;

  void exchange(const StateExchange& state);

 private:
  struct PublicFigure {
    explicit PublicFigure(std::size_t lanes) : last(lanes), mean(lanes), variance(lanes), per_sd(lanes), score(lanes) {}
    std::vector<double> last, mean, variance, per_sd;
    LaneValues<float> score;
    bool varies = false;
  };

  std::size_t lanes_;
  std::array<const float*, own_figures> own_{};
  std::vector<PublicFigure> public_;
  LaneValues<float> zero_;
};

}  // namespace brpsim
