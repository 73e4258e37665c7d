#pragma once

#include "agents/portfolio/error_draws.hpp"
#include "agents/portfolio/external_party.hpp"
#include "agents/portfolio/group_settings.hpp"

namespace brpsim {

// What the BRPs of a group learn before gate closure. The truth is drawn first, as it is without information, and each
// reading of it has a stream of its own. So runs with and without information stay paired.
class Information {
 public:
  Information(Zone& zone, const GroupSettings& settings);

  // Once this round's errors are drawn.
  void receive(const ErrorDraws& errors);
  void add_to(Situation& situation) const;
  // Sets the metrics that say how the positions answered it.
  void report(ByCell<const double> positions);

 private:
  struct Source {
    Source(const Zone& zone, const std::string& stream, std::size_t members, ByLane<double> metric);
    RandomStream noise;
    Array<float> surprises;
    ByLane<double> response;
  };

  void report(const Source& source, ByCell<const double> positions, double sd);

  Zone& zone_;
  const GroupSettings& group_;
  const InformationSettings& shares_ = *group_.information;
  Cells cells_{group_.count, zone_.lanes};
  std::optional<Source> forecast_;
  std::optional<Source> signal_;
  const ExternalParty::Outlook* external_ = nullptr;
  RandomStream common_noise_{zone_.batch, "common signal noise", 1, Distribution::normal()};
  LaneValues<float> shared_part_{zone_.lanes};
};

}  // namespace brpsim
