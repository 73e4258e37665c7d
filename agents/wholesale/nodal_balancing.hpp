#pragma once

#include "agents/wholesale/redispatch.hpp"

namespace brpsim {

// Balancing on a network. Imbalances and standing bids are at the balancing node. The operator goes through the other
// bids in merit order, and skips whatever would overload a line. It counts on no bid to relieve one, so that any part
// of what is left can be activated.
class NodalBalancing final : public Market {
 public:
  NodalBalancing(Zone& zone, const GridSettings& grid);

  void clear() override;
  // Once the ladder has been activated past a skipped bid, more energy behind that line is worth only that bid's price.
  [[nodiscard]] double price_at(std::size_t lane, std::size_t node, Direction direction, double marginal_price) const;

 private:
  // The first bid that a line held back, in one direction of its flow.
  struct Bottleneck {
    std::size_t line;
    double factor;  // at that bid's node
    double price;
  };

  void skip_bids(std::size_t lane, Direction direction, const std::vector<double>& flows_mw);

  Zone& zone_;
  const GridSettings& grid_;
  Suppliers& suppliers_ = *zone_.all<Suppliers>().front();
  std::vector<ByLane<const double>> injections_mw_;
  std::vector<std::array<std::vector<Bottleneck>, 2>> bottlenecks_{zone_.lanes};  // by lane and direction
  ByLane<double> skipped_mw_ = zone_.total("skipped_bids_mw");
};

}  // namespace brpsim
