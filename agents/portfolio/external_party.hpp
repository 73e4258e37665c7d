#pragma once

#include "agents/party/zone.hpp"
#include "engine/random/series.hpp"
#include "engine/random/swings.hpp"

namespace brpsim {

struct ExternalSettings {
  Series mean_mw;
  Process swings_mw = {};
  std::shared_ptr<const GridValues> recorded_swings_mw = {};  // null if the data is no finer than a round
  double correlation = 0;                                     // with the first zone's
};

// The rest of the system, which neither chooses nor learns.
class ExternalParty final : public Party {
 public:
  // The coming round's imbalance, as mean_mw + sd_mw * surprises[lane]. It is the truth, so a BRP may see it only
  // through its Information.
  struct Outlook {
    double mean_mw = 0;
    double sd_mw = 0;
    std::vector<float> surprises = {};
  };

  ExternalParty(Zone& zone, const ExternalSettings& settings);

  // From now on it is kept up to date.
  const Outlook& foresee();

  void open_round() override;
  void deliver() override;
  void settle() override;
  void exchange(const StateExchange& state) override;

 private:
  [[nodiscard]] double swing_mw(std::size_t step, std::size_t lane) const;

  Zone& zone_;
  const ExternalSettings& settings_;
  SeriesSource mean_mw_;
  const ExternalParty* first_zones_ = nullptr;  // if it is correlated with that
  Outlook outlook_;
  double recorded_rounds_ = 0;
  double recorded_variance_ = 0;
  Swings drawn_mw_;
  ByLane<double> imbalance_mw_ = zone_.metric("external_imbalance_mw");
  ByLane<double> cost_ = zone_.metric("external_cost");
  ByLane<double> energy_;
  std::vector<ByLane<double>> charges_;  // by settlement period
};

inline constexpr const char* external_account = "system/rest of the system";

}  // namespace brpsim
