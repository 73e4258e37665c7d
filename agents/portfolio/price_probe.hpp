#pragma once

#include "agents/party/zone.hpp"

namespace brpsim {

// Settles the round again with the system a little longer and a little shorter, as anyone could from the published
// ladder and rule. It is done once for all the BRPs of a zone, and only in rounds in which one of them asks.
class PriceProbe final : public Party {
 public:
  struct Result {
    explicit Result(std::size_t lanes)
        : shift_mw(lanes), when_short(lanes), when_long(lanes), outlay(lanes), crowd(lanes), signal_crowd(lanes) {}

    std::vector<SettledPeriod> longer, shorter;
    // The shift is a quarter of the imbalance's usual spread, so that the steps of a ladder even out.
    std::vector<double> shift_mw;
    // How these rise with each MW that the system is longer: the cost of being 1 MW short or long all round, and
    // what the operator needs for balancing beyond the day-ahead price.
    std::vector<double> when_short, when_long, outlay;
    // How many BRPs have lately been free to answer prices, as Margins has them. They only set the size of steps.
    LaneValues<float> crowd, signal_crowd;
  };

  explicit PriceProbe(Zone& zone) : zone_(zone) {}

  const Result& result();
  void exchange(const StateExchange& state) override;

 private:
  void choose_shifts();
  void count_crowd(float weight);

  Zone& zone_;
  std::int64_t probed_round_ = -1;
  Result result_{zone_.lanes};
  double rounds_ = 0;
  std::vector<double> mean_mw_ = std::vector<double>(zone_.lanes);
  std::vector<double> deviation_mw_ = mean_mw_;
};

}  // namespace brpsim
