#pragma once

#include <memory>
#include <optional>

#include "engine/random/expectation.hpp"
#include "engine/random/series.hpp"
#include "markets/wholesale/intraday_terms.hpp"

namespace brpsim {

// Shares of variance, as they are at the design's gate closure.
struct InformationSettings {
  double own = 0;                                       // that a BRP knows of its own error
  double system = 0;                                    // that its signal tells of the external imbalance
  double common = 0;                                    // of the noise in that signal, which all BRPs share
  std::shared_ptr<const Expectation> expectation = {};  // of the error; null if `own` is 0
};

// BRPs of one size, with one kind of forecast error.
struct GroupSettings {
  std::string name;
  std::size_t count = 1;
  double size_mw = 0;
  bool is_trader = false;        // it has no metering points
  Process error;                 // as a fraction of size
  Process swings;                // within a round, likewise
  std::vector<double> loadings;  // on the market's common shocks
  double production_share = 0.5;
  double position_in_production = 0.5;      // the share of a position that the production account takes
  std::optional<Series> recorded_error_mw;  // takes the place of the draws
  std::optional<Series> profile;            // the share of its size that is there in a round
  double profile_mean_square = 1;
  std::optional<InformationSettings> information;
  std::optional<IntradayTerms> intraday;  // where it buys its position, if not at the day-ahead price
  bool trades_in_book = false;            // in place of that
};

}  // namespace brpsim
