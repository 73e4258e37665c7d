#include "markets/equilibrium/sfe_search.hpp"

#include <algorithm>
#include <cmath>

#include "markets/equilibrium/sfe_reply.hpp"

namespace brpsim {
namespace {

constexpr int max_rounds = 250;

double largest(const SfeTriple& gains) { return std::max({gains[0], gains[1], gains[2]}); }

// Players reply in turn, each going `step` of the way. Gives nothing unless the result is an equilibrium.
std::optional<SfeTriple> settle(const SfeGame& game, SfeTriple at, const SfePair& volumes, double step) {
  for (int round = 0; round < max_rounds; ++round) {
    double gain = 0;
    for (std::size_t player = 0; player < 3; ++player) {
      const SfeReply reply = sfe_best_reply(game, at, player, volumes);
      // The last stretch is taken whole, to land exactly on a kink or a bound.
      at[player] = std::lerp(at[player], reply.intercept, reply.gain < sfe_tolerance ? 1 : step);
      gain = std::max(gain, reply.gain);
    }
    if (gain < sfe_tolerance / 1000) break;
  }
  if (largest(sfe_gains(game, at, volumes)) > sfe_tolerance) return std::nullopt;
  return at;
}

// Profiles with equal offers, from low to high, that trade a volume within the sub-interval.
std::vector<SfeTriple> starts(const SfeGame& game, const SfePair& volumes) {
  const double slope = game.supply_slope / 2 + game.demand_slope;
  const SfePair& offers = game.offer_bounds;
  const SfePair& bids = game.bid_bounds;
  const double least = std::max(volumes[0], (bids[0] - offers[1]) / slope);
  const double most = std::min(volumes[1], std::max(0.0, bids[1] - offers[0]) / slope);
  if (least > most) return {};
  const double spread = slope * std::min((least + most) / 2, least + 10);
  std::vector<SfeTriple> result;
  for (const double share : {0.0, 0.5, 1.0}) {
    const double wanted = std::clamp(std::lerp(offers[0], offers[1], share) + spread, bids[0], bids[1]);
    const double offer = std::clamp(wanted - spread, offers[0], offers[1]);
    result.push_back({offer, offer, wanted});
  }
  return result;
}

SfePoint assess(const SfeGame& game, const SfeTriple& at, const SfePair& volumes) {
  return {at, sfe_gains(game, at, volumes), sfe_gains(game, at, sfe_any_volume)};
}

void add_equilibrium(const SfeGame& game, const SfeTriple& at, SfeSearch& search) {
  const SfeTrade trade = sfe_clear_forward(game, at);
  for (const SfePoint& known : search.equilibria) {
    const SfeTrade other = sfe_clear_forward(game, known.intercepts);
    if (std::max({std::abs(other.price - trade.price), std::abs(other.sold[0] - trade.sold[0]),
                  std::abs(other.sold[1] - trade.sold[1])}) < 0.05) {
      return;
    }
  }
  const auto home = std::find_if(search.sub_intervals.begin(), search.sub_intervals.end() - 1,
                                 [&](const SfeSubInterval& part) { return trade.volume() <= part.volumes[1]; });
  search.equilibria.push_back(assess(game, at, home->volumes));
  home->equilibrium = search.equilibria.back();
}

}  // namespace

SfeSearch sfe_search(const SfeGame& game) {
  std::vector<double> edges = game.demand;
  edges.insert(edges.end(), sfe_any_volume.begin(), sfe_any_volume.end());
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());

  SfeSearch search;
  std::vector<SfeTriple> candidates;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    SfeSubInterval part{{edges[i - 1], edges[i]}, false, std::nullopt};
    for (const SfeTriple& start : starts(game, part.volumes)) {
      part.reachable = true;
      std::optional<SfeTriple> found = settle(game, start, part.volumes, 1);
      if (!found) found = settle(game, start, part.volumes, 0.5);
      candidates.push_back(found.value_or(start));
      if (!found) continue;
      const SfePoint point = assess(game, *found, part.volumes);
      if (!part.equilibrium || largest(point.gain_overall) < largest(part.equilibrium->gain_overall)) {
        part.equilibrium = point;
      }
    }
    search.sub_intervals.push_back(part);
  }
  for (const SfeTriple& candidate : candidates) {
    // Half steps reach equilibria that whole steps circle round.
    for (const double step : {1.0, 0.5}) {
      if (const auto found = settle(game, candidate, sfe_any_volume, step)) add_equilibrium(game, *found, search);
    }
  }
  std::stable_sort(search.equilibria.begin(), search.equilibria.end(), [&](const SfePoint& a, const SfePoint& b) {
    return sfe_clear_forward(game, a.intercepts).price < sfe_clear_forward(game, b.intercepts).price;
  });
  return search;
}

}  // namespace brpsim
