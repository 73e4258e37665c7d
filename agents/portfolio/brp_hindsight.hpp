#pragma once

#include "agents/portfolio/price_probe.hpp"
#include "agents/portfolio/stepped_rates.hpp"

namespace brpsim {

class BrpGroup;

// What the members of a group of BRPs would have paid with other positions in the round just settled.
class BrpHindsight final : public Hindsight {
 public:
  BrpHindsight(Zone& zone, const BrpGroup& group) : zone_(zone), group_(group) {}

  void cost_rates(std::span<const double> positions, bool price_impact, CellTable& rates) override;
  void cost_rates_at(const double* positions, bool price_impact, CellTable& rates, std::size_t column) override;
  Margins margins() override;

 private:
  // Nothing if the ladder must be cleared anew for each of so many positions, which lie between these two.
  std::optional<SteppedRound> stepped_round(std::size_t positions, double least, double most);
  void prepare_margins();
  void add_book_margins();
  void add_refund_margins(const PriceProbe::Result& probe);

  Zone& zone_;
  const BrpGroup& group_;
  Array<double> positions_, shifts_mw_, costs_;
  PriceSteps steps_{zone_.lanes};

  PriceProbe* probe_ = nullptr;
  std::vector<BrpGroup*> all_groups_;
  double all_size_mw_ = 0;
  double nudge_mw_ = 0;
  Array<double> longer_, shorter_;
  Array<double> own_margins_;  // money per MW, at the round's prices
  Array<float> margins_, curvatures_;
  LaneValues<double> per_shift_{zone_.lanes}, premium_{zone_.lanes};
  LaneValues<float> price_slope_{zone_.lanes}, per_system_spread_{zone_.lanes};
};

}  // namespace brpsim
