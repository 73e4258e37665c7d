#include "agents/wholesale/nodal_balancing.hpp"

#include <cmath>
#include <numeric>

namespace brpsim {
namespace {

class RealTimePrices final : public Market {
 public:
  RealTimePrices(Zone& zone, const NodalBalancing& balancing, const Network& network)
      : Market(Stage::settlement), zone_(zone), balancing_(balancing) {
    for (const std::string& node : network.nodes) prices_.push_back(zone.total("real_time_price:" + node));
  }

  void clear() override {
    const std::vector<SettledPeriod>& settled = zone_.balancing.settled();
    for (const SettledPeriod& part : settled) {
      for (const Period& period : part.periods) {
        const Direction direction = period.is_short() ? Direction::up : Direction::down;
        for (std::size_t node = 0; node < prices_.size(); ++node) {
          const double price = period.is_short() || period.is_long()
                                   ? balancing_.price_at(period.lane, node, direction, period.marginal_price)
                                   : period.marginal_price;
          prices_[node][period.lane] += price / static_cast<double>(settled.size());
        }
      }
    }
  }

 private:
  Zone& zone_;
  const NodalBalancing& balancing_;
  std::vector<ByLane<double>> prices_;
};

}  // namespace

NodalBalancing::NodalBalancing(Zone& zone, const GridSettings& grid)
    : Market(Stage::redispatch), zone_(zone), grid_(grid) {
  for (const std::string& node : grid.network.nodes)
    injections_mw_.push_back(zone.signals.read(injection_signal(node), stage));
  suppliers_.pay_by_node([this](std::size_t lane, std::size_t node, Direction direction, double marginal_price) {
    return price_at(lane, node, direction, marginal_price);
  });
  zone.add<RealTimePrices>(*this, grid.network);
}

void NodalBalancing::clear() {
  std::vector<double> injected_mw(injections_mw_.size());
  std::vector<double> flows_mw(grid_.network.lines.size());
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    for (std::size_t node = 0; node < injected_mw.size(); ++node) injected_mw[node] = injections_mw_[node][lane];
    for (std::size_t line = 0; line < flows_mw.size(); ++line)
      flows_mw[line] = grid_.factors.flow_mw(line, injected_mw);
    for (const Direction direction : {Direction::up, Direction::down}) skip_bids(lane, direction, flows_mw);
  }
}

void NodalBalancing::skip_bids(std::size_t lane, Direction direction, const std::vector<double>& flows_mw) {
  std::vector<Bottleneck>& found = bottlenecks_[lane][static_cast<std::size_t>(direction)];
  found.clear();
  std::vector<std::size_t> order(suppliers_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t member) {
    return outward(direction) * suppliers_.ladder_bid(member, lane, direction).price;
  });
  std::vector<std::array<double, 2>> room_mw;  // by line: forwards, and backwards
  for (std::size_t line = 0; line < flows_mw.size(); ++line) {
    const double limit_mw = grid_.network.lines[line].limit_mw;
    room_mw.push_back({std::max(limit_mw - flows_mw[line], 0.0), std::max(limit_mw + flows_mw[line], 0.0)});
  }
  for (const std::size_t member : order) {
    const Bid bid = suppliers_.ladder_bid(member, lane, direction);
    const std::size_t node = suppliers_.plant(member, lane).settings.node;
    const auto factor = [&](std::size_t line) { return outward(direction) * grid_.factors.of(line, node); };
    const auto room = [&](std::size_t line) -> double& { return room_mw[line][factor(line) > 0 ? 0 : 1]; };
    double mw = bid.mw;
    std::optional<std::size_t> tightest;
    for (std::size_t line = 0; line < flows_mw.size(); ++line) {
      if (mw * std::abs(factor(line)) <= room(line) + volume_tolerance_mw) continue;
      mw = std::max(room(line), 0.0) / std::abs(factor(line));
      tightest = line;
    }
    for (std::size_t line = 0; line < flows_mw.size(); ++line) room(line) -= mw * std::abs(factor(line));
    if (!tightest) continue;
    suppliers_.withhold(member, lane, direction, bid.mw - mw);
    skipped_mw_[lane] += bid.mw - mw;
    const Bottleneck own{.line = *tightest, .factor = grid_.factors.of(*tightest, node), .price = bid.price};
    const auto is_same = [&](const Bottleneck& other) {
      return other.line == own.line && other.factor * own.factor > 0;
    };
    if (std::ranges::none_of(found, is_same)) found.push_back(own);
  }
}

double NodalBalancing::price_at(std::size_t lane, std::size_t node, Direction direction, double marginal_price) const {
  double discount = 0;
  for (const Bottleneck& own : bottlenecks_[lane][static_cast<std::size_t>(direction)]) {
    const double passed_by = std::max(outward(direction) * (marginal_price - own.price), 0.0);
    discount = std::max(discount, passed_by * grid_.factors.of(own.line, node) / own.factor);
  }
  return marginal_price - outward(direction) * discount;
}

}  // namespace brpsim
