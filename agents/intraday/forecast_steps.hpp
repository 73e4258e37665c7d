#pragma once

#include "agents/intraday/session.hpp"
#include "agents/portfolio/brp_group.hpp"

namespace brpsim {

// How a group's BRPs come to know the positions that they choose at the gate. Each forecast tells an equal share of
// what there is to know, so the position that a BRP expects walks at random towards the final one: a Brownian bridge.
class ForecastSteps {
 public:
  ForecastSteps(Zone& zone, BrpGroup& brps, std::size_t forecasts);

  // Once the positions are chosen.
  void draw();
  // Appends each member's steps.
  void list(std::size_t lane, std::vector<Session::Step>& steps) const;
  void exchange(const StateExchange& state);

  BrpGroup& group;

 private:
  Zone& zone_;
  std::size_t forecasts_;
  Cells cells_ = group.cells();
  RandomStream news_{zone_.batch, "book/news/" + group.settings().name, cells_.members, Distribution::normal()};
  // Like groups in different zones arrive alike, so that zones without noise are equal.
  RandomStream arrivals_{zone_.first.batch, "book/arrivals/" + group.settings().name, cells_.members,
                         Distribution::uniform()};
  double rounds_ = 0;
  Array<double> mean_mw_ = cells_.array<double>();  // of each one's past positions
  Array<double> variance_ = cells_.array<double>();
  std::vector<Session::Step> steps_ = std::vector<Session::Step>(cells_.size() * forecasts_);
};

}  // namespace brpsim
