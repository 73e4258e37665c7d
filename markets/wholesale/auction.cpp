#include "markets/wholesale/auction.hpp"

#include <algorithm>

namespace brpsim {
namespace {

struct PriceStep {
  double price;
  double mw;
};

// The lowest price at or below which the steps add up to `mw`, in linear time.
double weighted_quantile(std::span<PriceStep> steps, double mw) {
  const auto cheaper = [](const PriceStep& a, const PriceStep& b) { return a.price < b.price; };
  while (steps.size() > 16) {
    const std::size_t half = steps.size() / 2;
    std::nth_element(steps.begin(), steps.begin() + static_cast<std::ptrdiff_t>(half), steps.end(), cheaper);
    double below = 0;
    for (const PriceStep& step : steps.first(half)) below += step.mw;
    if (below >= mw) {
      steps = steps.first(half);
    } else {
      steps = steps.subspan(half);
      mw -= below;
    }
  }
  std::sort(steps.begin(), steps.end(), cheaper);
  for (const PriceStep& step : steps) {
    mw -= step.mw;
    if (mw <= 0) return step.price;
  }
  return steps.empty() ? 0 : steps.back().price;
}

// One side's volume strictly in the money, and exactly at the price.
struct SideVolume {
  double inside = 0;
  double marginal = 0;

  void add(double gain, double mw) {
    inside += gain > 0 ? mw : 0;
    marginal += gain == 0 ? mw : 0;
  }
  [[nodiscard]] double accepted(double gain, double mw, double traded) const {
    if (gain != 0) return gain > 0 ? mw : 0;
    if (marginal <= 0) return 0;
    return traded >= inside + marginal ? mw : mw * std::max(traded - inside, 0.0) / marginal;
  }
};

}  // namespace

void clear_auction(std::span<const Order> offers, std::span<const Order> bids, const AuctionRules& rules,
                   Clearing& out) {
  const auto asked = [&](const Order& offer) { return std::max(offer.price, rules.price_floor); };
  const auto valued = [&](const Order& bid) { return std::min(bid.price, rules.price_cap); };

  // Supply at or below p covers demand above p once all orders at or below p add up to the whole demand.
  thread_local std::vector<PriceStep> steps;
  steps.clear();
  steps.reserve(offers.size() + bids.size());
  double demand = 0;
  for (const Order& offer : offers)
    if (offer.mw > 0) steps.push_back({asked(offer), offer.mw});
  for (const Order& bid : bids) {
    if (bid.mw > 0) steps.push_back({valued(bid), bid.mw});
    demand += bid.mw;
  }
  constexpr double rounding = 1e-12;  // so that 0.1 + 0.2 MW of load ends on an offer of 0.3
  const double price =
      std::clamp(weighted_quantile(steps, demand * (1 - rounding)), rules.price_floor, rules.price_cap);

  SideVolume selling;
  SideVolume buying;
  for (const Order& offer : offers) selling.add(price - asked(offer), offer.mw);
  for (const Order& bid : bids) buying.add(valued(bid) - price, bid.mw);
  const double traded = std::min(selling.inside + selling.marginal, buying.inside + buying.marginal);

  out.prices.assign(1, price);
  out.flows_mw.clear();
  out.traded_mw = traded;
  out.sold_mw.resize(offers.size());
  out.bought_mw.resize(bids.size());
  for (std::size_t o = 0; o < offers.size(); ++o)
    out.sold_mw[o] = selling.accepted(price - asked(offers[o]), offers[o].mw, traded);
  for (std::size_t b = 0; b < bids.size(); ++b)
    out.bought_mw[b] = buying.accepted(valued(bids[b]) - price, bids[b].mw, traded);
}

}  // namespace brpsim
