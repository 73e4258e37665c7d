#pragma once

#include "agents/party/zone.hpp"
#include "engine/random/stream.hpp"

namespace brpsim {

// What the forecast errors of a zone's BRPs have in common. It delivers nothing, but draws before they do.
class CommonShocks final : public Party {
 public:
  // The names address the draws.
  CommonShocks(Zone& zone, const std::vector<std::string>& names)
      : values(names.size(), LaneValues<float>(zone.lanes)), zone_(zone) {
    for (const std::string& name : names)
      streams_.emplace_back(zone.batch, "common/" + name, 1, Distribution::normal());
  }

  void open_round() override {
    for (std::size_t k = 0; k < streams_.size(); ++k) {
      const float* draws = streams_[k].draws(zone_.round);
      for (std::size_t lane = 0; lane < zone_.lanes; ++lane) values[k].set(lane, draws[lane]);
    }
  }

  std::vector<LaneValues<float>> values;

 private:
  Zone& zone_;
  std::vector<RandomStream> streams_;
};

}  // namespace brpsim
