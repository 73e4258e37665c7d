#include "markets/equilibrium/competitive.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

// The best x in [low, high] for `slope * x - curvature * x^2 / 2`.
double peak(double slope, double curvature, double low, double high) {
  if (curvature > 0) return std::clamp(slope / curvature, low, high);
  return slope > 0 ? high : low;
}

// What each party wants, and earns, at one forward price.
class ForwardQuote {
 public:
  ForwardQuote(const CompetitiveMarket& market, const DemandCumulants& system, double price)
      : market_(market), system_(system), price_(price), slope_(1 / market.flexible.mw_per_price()) {}

  // Stands in for an infinite position, so that the risk-neutral need no separate solver.
  [[nodiscard]] double limit() const { return 1e4 * (system_.mean + std::sqrt(system_.variance)); }
  [[nodiscard]] double inflexible_mw() const { return market_.inflexible.mw_per_price() * price_; }
  [[nodiscard]] double flexible_mw() const { return system_.mean - inflexible_mw(); }
  [[nodiscard]] double real_time_price() const { return slope_ * flexible_mw(); }
  [[nodiscard]] double flexible_cost() const { return slope_ * (flexible_mw() * flexible_mw() + system_.variance) / 2; }

  [[nodiscard]] double best_sale() const {
    const double aversion = market_.flexible.risk_aversion / market_.flexible.count * slope_ * slope_;
    const double hedge = aversion * (flexible_mw() * system_.variance + system_.third / 2);
    return peak(price_ - real_time_price() + hedge, aversion * system_.variance, -limit(), limit());
  }

  [[nodiscard]] HedgeOutcome flexible(double sale) const {
    const double open = flexible_mw() - sale;
    const double variance = slope_ * slope_ *
                            (open * open * system_.variance + open * system_.third +
                             (system_.fourth + 2 * system_.variance * system_.variance) / 4);
    // With a quadratic cost, output sold at marginal cost earns a surplus equal to that cost.
    const double profit = (price_ - real_time_price()) * sale + flexible_cost();
    return {sale, profit, profit - market_.flexible.risk_aversion / market_.flexible.count * variance / 2};
  }

  // A retailer's profit is `fixed + per_mw * purchase` in each state, while no imbalance changes its sign.
  struct ProfitLine {
    double probability = 0;
    double fixed = 0;
    double per_mw = 0;
    double penalty_paid = 0;
  };

  // Profit is linear in the others' demand, so two points with its mean and variance give exact moments.
  [[nodiscard]] std::vector<ProfitLine> lines(const HedgingRetailer& retailer, double purchase) const {
    const DemandCumulants own = cumulants_of(retailer.demand);
    const double others_sd = std::sqrt(std::max(0.0, system_.variance - own.variance));
    std::vector<ProfitLine> all;
    for (const DemandLevel& level : retailer.demand) {
      for (const double others : {-others_sd, others_sd}) {
        const double energy = real_time_price() + slope_ * (level.mw - own.mean + others);
        const double imbalance = purchase > level.mw ? energy / market_.penalty : energy * market_.penalty;
        all.push_back({level.probability / 2, (market_.retail_price - imbalance) * level.mw, imbalance - price_,
                       (energy - imbalance) * (purchase - level.mw)});
      }
    }
    return all;
  }

  [[nodiscard]] HedgeOutcome retail(const HedgingRetailer& retailer, double purchase) const {
    const std::vector<ProfitLine> states = lines(retailer, purchase);
    double mean = 0;
    double variance = 0;
    for (const ProfitLine& s : states) mean += s.probability * (s.fixed + s.per_mw * purchase);
    for (const ProfitLine& s : states) variance += s.probability * std::pow(s.fixed + s.per_mw * purchase - mean, 2);
    return {purchase, mean, mean - retailer.risk_aversion * variance / 2};
  }

  // Utility is concave between demand levels but not across them, so every piece is tried.
  [[nodiscard]] HedgeOutcome best_purchase(const HedgingRetailer& retailer) const {
    std::vector<double> edges{-limit(), limit()};
    for (const DemandLevel& level : retailer.demand)
      if (market_.penalty > 1 && level.mw < limit()) edges.push_back(level.mw);
    std::sort(edges.begin(), edges.end());
    HedgeOutcome best;
    for (std::size_t e = 1; e < edges.size(); ++e) {
      const std::vector<ProfitLine> states = lines(retailer, (edges[e - 1] + edges[e]) / 2);
      double fixed = 0;
      double per_mw = 0;
      for (const ProfitLine& s : states) {
        fixed += s.probability * s.fixed;
        per_mw += s.probability * s.per_mw;
      }
      double slope = per_mw;
      double curvature = 0;
      for (const ProfitLine& s : states) {
        const double weight = retailer.risk_aversion * s.probability * (s.per_mw - per_mw);
        slope -= weight * (s.fixed - fixed);
        curvature += weight * (s.per_mw - per_mw);
      }
      const HedgeOutcome found = retail(retailer, peak(slope, curvature, edges[e - 1], edges[e]));
      if (e == 1 || found.utility > best.utility) best = found;
    }
    return best;
  }

  // The retailers' purchases, then the flexible generators', which is minus their sale.
  [[nodiscard]] std::vector<double> purchases() const {
    std::vector<double> all;
    for (const HedgingRetailer& retailer : market_.retailers) all.push_back(best_purchase(retailer).forward);
    all.push_back(-best_sale());
    return all;
  }

  [[nodiscard]] std::vector<double> expected_purchases() const {
    std::vector<double> all;
    for (const HedgingRetailer& retailer : market_.retailers) all.push_back(cumulants_of(retailer.demand).mean);
    all.push_back(-flexible_mw());
    return all;
  }

  [[nodiscard]] double excess(const std::vector<double>& bought) const {
    double sum = -inflexible_mw();
    for (const double mw : bought) sum += mw;
    return sum;
  }
  [[nodiscard]] double excess() const { return excess(purchases()); }

  // Cleared only if nobody would rather hold another position.
  [[nodiscard]] CompetitiveOutcome settle(const std::vector<double>& bought) const {
    CompetitiveOutcome result;
    result.forward_price = price_;
    result.real_time_price = real_time_price();
    const double inflexible_cost = price_ * inflexible_mw() / 2;
    result.production_cost = flexible_cost() + inflexible_cost;
    result.inflexible = {inflexible_mw(), inflexible_cost, inflexible_cost};
    bool content = std::abs(excess(bought)) <= 1e-10 * limit();
    bool bounded = true;
    const auto admit = [&](HedgeOutcome party, const HedgeOutcome& best) {
      party.deviation_gain = std::max(0.0, best.utility - party.utility);
      content = content && party.deviation_gain <= 1e-7 * (result.production_cost + std::abs(party.utility));
      bounded = bounded && std::abs(party.forward) < 0.999 * limit() && std::isfinite(party.utility);
      result.total_utility += party.utility;
      return party;
    };
    result.flexible = admit(flexible(-bought.back()), flexible(best_sale()));
    for (std::size_t r = 0; r < market_.retailers.size(); ++r) {
      const HedgingRetailer& retailer = market_.retailers[r];
      result.retailers.push_back(admit(retail(retailer, bought[r]), best_purchase(retailer)));
      for (const ProfitLine& s : lines(retailer, bought[r])) result.tso_revenue += s.probability * s.penalty_paid;
    }
    result.total_utility += result.inflexible.utility + result.tso_revenue;
    if (bounded) result.status = content ? CompetitiveOutcome::Status::cleared : CompetitiveOutcome::Status::jump;
    return result;
  }

 private:
  const CompetitiveMarket& market_;
  DemandCumulants system_;
  double price_;
  double slope_;  // of the real-time price in demand
};

// Excess demand changes its sign between the two prices.
CompetitiveOutcome clear_between(const CompetitiveMarket& market, const DemandCumulants& system, double low,
                                 double high, double price_scale) {
  const auto at = [&](double price) { return ForwardQuote(market, system, price); };
  const bool short_at_low = at(low).excess() > 0;
  for (int step = 0; step < 200 && high - low > 1e-15 * price_scale; ++step) {
    const double middle = (low + high) / 2;
    ((at(middle).excess() > 0) == short_at_low ? low : high) = middle;
  }
  // A party that is indifferent at this price may hold anything between what it wants on either side.
  // Each starts nearest its expected volume, and they share what is left by the room they have.
  const ForwardQuote quote = at(low);
  const std::vector<double> below = at(low - 1e-12 * price_scale).purchases();
  const std::vector<double> above = at(high + 1e-12 * price_scale).purchases();
  std::vector<double> bought = quote.expected_purchases();
  for (std::size_t p = 0; p < bought.size(); ++p)
    bought[p] = std::clamp(bought[p], std::min(below[p], above[p]), std::max(below[p], above[p]));
  const double left = quote.excess(bought);
  std::vector<double> room(bought.size());
  double all_room = 0;
  for (std::size_t p = 0; p < bought.size(); ++p) {
    room[p] = (left > 0 ? std::min(below[p], above[p]) : std::max(below[p], above[p])) - bought[p];
    all_room += room[p];
  }
  if (all_room != 0)
    for (std::size_t p = 0; p < bought.size(); ++p) bought[p] -= left * room[p] / all_room;
  CompetitiveOutcome result = quote.settle(bought);
  result.excess_below = quote.excess(below);
  result.excess_above = quote.excess(above);
  return result;
}

}  // namespace

DemandCumulants cumulants_of(const std::vector<DemandLevel>& demand) {
  // Summed from the first level, so that equal levels have no variance at all.
  DemandCumulants sum{demand.front().mw};
  for (const DemandLevel& level : demand) sum.mean += level.probability * (level.mw - demand.front().mw);
  for (const DemandLevel& level : demand) {
    const double off = level.mw - sum.mean;
    sum.variance += level.probability * off * off;
    sum.third += level.probability * off * off * off;
    sum.fourth += level.probability * off * off * off * off;
  }
  sum.fourth -= 3 * sum.variance * sum.variance;
  return sum;
}

DemandCumulants system_demand(const CompetitiveMarket& market) {
  DemandCumulants sum;
  for (const HedgingRetailer& retailer : market.retailers) {
    const DemandCumulants own = cumulants_of(retailer.demand);
    sum = {sum.mean + own.mean, sum.variance + own.variance, sum.third + own.third, sum.fourth + own.fourth};
  }
  return sum;
}

CompetitiveOutcome clear_forward_market(const CompetitiveMarket& market) {
  const DemandCumulants system = system_demand(market);
  const auto at = [&](double price) { return ForwardQuote(market, system, price); };
  const double riskless = system.mean / (market.flexible.mw_per_price() + market.inflexible.mw_per_price());
  if (system.variance == 0) return at(riskless).settle(at(riskless).expected_purchases());

  // Without inflexible generators excess demand only falls with the price, and one crossing decides. With them the
  // real-time price moves too, so every crossing on a grid is tried, from the riskless price outwards.
  CompetitiveOutcome first_failure;
  const auto distance = [&](int ring) { return riskless * (std::pow(1.1, ring) - 1) / 4; };
  for (int ring = 0; ring < 200; ++ring) {
    const double near = distance(ring);
    const double far = distance(ring + 1);
    for (const double side : {1.0, -1.0}) {
      const double low = std::min(riskless + side * near, riskless + side * far);
      const double high = std::max(riskless + side * near, riskless + side * far);
      if ((at(low).excess() > 0) == (at(high).excess() > 0)) continue;
      CompetitiveOutcome found = clear_between(market, system, low, high, riskless + far);
      if (found.status == CompetitiveOutcome::Status::cleared || market.inflexible.count == 0) return found;
      if (first_failure.status == CompetitiveOutcome::Status::unbounded) first_failure = found;
    }
  }
  return first_failure;
}

}  // namespace brpsim
