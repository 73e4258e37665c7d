#pragma once

#include "agents/gaming/foreign_market.hpp"
#include "agents/gaming/publication.hpp"
#include "agents/learning/learner.hpp"
#include "agents/portfolio/imbalance_path.hpp"

namespace brpsim {

// What the strategies of a zone share. The arrays are per lane.
struct Arena {
  ImbalanceMarket& market;
  const RoundClock& clock;
  ForeignMarket foreign;
  Publication publication;
  ImbalancePath bystanders;  // what strategies cause in the rest of the system
  RoundFacts round = {};     // as far as it is known at gate closure

  [[nodiscard]] double hours() const { return in_hours(clock.period); }
  [[nodiscard]] double step_hours() const { return hours() / static_cast<double>(market.steps()); }
};

}  // namespace brpsim
