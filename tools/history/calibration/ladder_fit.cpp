#include "tools/history/calibration/ladder_fit.hpp"

#include <algorithm>
#include <cmath>

#include "engine/statistics/estimate.hpp"
#include "engine/statistics/sample.hpp"
#include "markets/balancing/ladder.hpp"

namespace brpsim {
namespace {

// The prices seen between the step before and this volume.
struct Band {
  double to_mw = 0;
  std::vector<double> prices;
};

// Steps end at these shares of the recorded imbalances, so they are narrow where the data is and reach into its tail.
std::vector<Band> empty_bands(const std::vector<double>& needs_mw) {
  std::vector<Band> bands;
  for (const double share : {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.94, 0.97, 0.99, 1.0}) {
    const double to_mw = quantile_of(needs_mw, share);
    if (to_mw > (bands.empty() ? 0 : bands.back().to_mw)) bands.push_back({to_mw, {}});
  }
  return bands;
}

struct SideFit {
  std::vector<Bid> bids;
  double misfit = 0;
};

class SideFitter {
 public:
  SideFitter(const MarketRecord& record, std::size_t rounds, Direction direction)
      : record_(record), rounds_(rounds), direction_(direction), outward_(direction == Direction::up ? 1 : -1) {
    for (std::size_t round = 0; round < rounds; ++round) {
      if (need(round) > 0) needs_mw_.push_back(need(round));
    }
  }

  [[nodiscard]] SideFit fit(bool relative) const {
    std::vector<Band> bands = empty_bands(needs_mw_);
    if (bands.empty()) return {};
    if (record_.ladders.empty()) {
      fill_from_prices(bands, relative);
    } else {
      fill_from_bids(bands, relative);
    }
    std::erase_if(bands, [](const Band& band) { return band.prices.empty(); });
    return monotone(bands);
  }

 private:
  [[nodiscard]] double need(std::size_t round) const { return -outward_ * record_.imbalance_mw[round]; }
  [[nodiscard]] double base(std::size_t round, bool relative) const {
    return relative ? record_.day_ahead_price[round] : 0;
  }

  void fill_from_prices(std::vector<Band>& bands, bool relative) const {
    for (std::size_t round = 0; round < rounds_; ++round) {
      const double price = record_.price[round] - base(round, relative);
      if (!(need(round) > 0) || std::isnan(price)) continue;
      std::ranges::lower_bound(bands, std::min(need(round), bands.back().to_mw), {}, &Band::to_mw)
          ->prices.push_back(price);
    }
  }

  void fill_from_bids(std::vector<Band>& bands, bool relative) const {
    // A few hundred rounds give the median. The stride is odd, so that it meets every time of day.
    for (std::size_t round = 0; round < rounds_; round += covered_rounds() / 400 * 2 + 1) {
      const std::optional<Bids> bids = record_.bids_at(round);
      if (!bids || std::isnan(base(round, relative))) continue;
      const MeritOrder order(direction_ == Direction::up ? bids->up : bids->down, direction_);
      for (std::size_t b = 0; b < bands.size() && !order.empty(); ++b) {
        const double middle = (bands[b].to_mw + (b > 0 ? bands[b - 1].to_mw : 0)) / 2;
        bands[b].prices.push_back(order.activate(middle).last_price - base(round, relative));
      }
    }
  }

  [[nodiscard]] std::size_t covered_rounds() const {
    const auto& periods = record_.ladders.front().periods;
    return std::min<std::size_t>(rounds_, (periods.back().end - periods.front().start) / record_.clock.period);
  }

  // Pools adjacent violators: a band whose price turns back is merged with the one before it.
  [[nodiscard]] SideFit monotone(const std::vector<Band>& bands) const {
    const auto centre = [&](const Band& band) {
      return record_.ladders.empty() ? mean_of(band.prices) : quantile_of(band.prices, 0.5);
    };
    std::vector<Band> pooled;
    for (Band band : bands) {
      while (!pooled.empty() && outward_ * (centre(band) - centre(pooled.back())) <= 0) {
        band.prices.insert(band.prices.end(), pooled.back().prices.begin(), pooled.back().prices.end());
        pooled.pop_back();
      }
      pooled.push_back(std::move(band));
    }
    SideFit result;
    double reached = 0;
    double count = 0;
    for (const Band& band : pooled) {
      const double price = centre(band);
      result.bids.push_back({band.to_mw - reached, price});
      reached = band.to_mw;
      for (const double seen : band.prices) result.misfit += std::abs(seen - price);
      count += static_cast<double>(band.prices.size());
    }
    if (result.bids.empty()) return {{}, INFINITY};
    result.misfit /= count;
    // A long simulation goes beyond the largest imbalance on record.
    result.bids.back().mw += 2 * reached;
    return result;
  }

  const MarketRecord& record_;
  std::size_t rounds_;
  Direction direction_;
  double outward_;
  std::vector<double> needs_mw_;
};

}  // namespace

LadderFit fit_ladder(const MarketRecord& record, std::size_t rounds) {
  const SideFitter up(record, rounds, Direction::up);
  const SideFitter down(record, rounds, Direction::down);
  LadderFit best;
  double least_misfit = INFINITY;
  for (const bool relative : {false, true}) {
    if (relative && record.day_ahead_price.empty()) break;
    const SideFit up_fit = up.fit(relative);
    const SideFit down_fit = down.fit(relative);
    if (up_fit.misfit + down_fit.misfit >= least_misfit) continue;
    least_misfit = up_fit.misfit + down_fit.misfit;
    best = {{up_fit.bids, down_fit.bids}, relative, !record.ladders.empty()};
  }
  if (best.bids.up.empty() || best.bids.down.empty()) {
    throw InputError({}, "the span to fit on lacks prices or bids for a short system, a long one, or both",
                     "give files that all cover that span (every product of bids must), or move its end with --split");
  }
  return best;
}

}  // namespace brpsim
