#include "agents/portfolio/billing.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/portfolio/billing.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/sums-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

struct TariffByCell {
  LaneValues<double>::ByCell when_short, when_long;

  explicit TariffByCell(const Tariff& tariff)
      : when_short(tariff.when_short.by_cell()), when_long(tariff.when_long.by_cell()) {}
  [[nodiscard]] HWY_INLINE Doubles cost(std::size_t cell, Doubles mw) const {
    return mw * select(mw < all(0.0), load(when_short + cell), load(when_long + cell));
  }
};

void bill_on(const std::vector<SettledPeriod>& periods, const ToleranceBand& band, const PartyImbalances& party,
             const double* shifts_mw, std::size_t count, double* costs) {
  const bool has_band = band.prices != nullptr;
  const bool cliff = band.cliff;
  std::fill_n(costs, count, 0);
  for (const PartyImbalances::Part part : party.parts) {
    const std::vector<Tariff>& tariffs = periods[part.period].tariffs;
    const TariffByCell beyond(tariffs[static_cast<std::size_t>(part.account)]);
    const TariffByCell within(tariffs[SettledPeriod::tolerated]);
    const Doubles band_mw = all(band.mw + band.share * part.size_mw);
    for (std::size_t cell = 0; cell < count; cell += double_lanes) {
      Doubles mw = load(part.mw + cell);
      if (shifts_mw != nullptr) mw = mw + part.position_share * load(shifts_mw + cell);
      Doubles cost = load(costs + cell);
      if (has_band) {
        const Doubles tolerated = cliff ? hn::IfThenZeroElse(hn::Abs(mw) > band_mw + all(volume_tolerance_mw), mw)
                                        : hn::Min(hn::Max(mw, hn::Neg(band_mw)), band_mw);
        cost = cost + within.cost(cell, tolerated);
        mw = mw - tolerated;
      }
      store(costs + cell, cost + beyond.cost(cell, mw));
    }
  }
}

void add_trading_costs_on(const double* positions, const LaneValues<double>& premium, double half_spread, double factor,
                          std::size_t count, double* costs) {
  const auto premium_of = premium.by_cell();
  for (std::size_t cell = 0; cell < count; cell += double_lanes) {
    const Doubles position = load(positions + cell);
    store(costs + cell,
          load(costs + cell) + factor * (load(premium_of + cell) * position + half_spread * hn::Abs(position)));
  }
}

void bill_plainly_on(const Tariff& tariff, const double* imbalances_mw, Cells cells, double rate_factor, Bills bills) {
  fill_and_sum(cells, bills.costs, bills.totals, [&](std::size_t lane) HWY_ATTR {
    const Doubles when_short = load(tariff.when_short.by_cell() + lane);
    const Doubles when_long = load(tariff.when_long.by_cell() + lane);
    return [=, rates = bills.rates, factor = all(rate_factor)](std::size_t cell) HWY_ATTR {
      const Doubles mw = load(imbalances_mw + cell);
      const Doubles cost = mw * select(mw < all(0.0), when_short, when_long);
      store(rates + cell, factor * cost);
      return cost;
    };
  });
}

void absolute_energy_on(const ImbalanceMarket& market, const PartyImbalances& party, std::size_t count, double* mwh) {
  const double hours = market.settled().front().tariffs.front().hours;
  std::fill_n(mwh, count, 0);
  for (const PartyImbalances::Part& part : party.parts) {
    for (std::size_t cell = 0; cell < count; cell += double_lanes)
      store(mwh + cell, load(mwh + cell) + hours * hn::Abs(load(part.mw + cell)));
  }
}

void to_rates_on(const double* costs, double factor, std::size_t count, float* rates) {
  for (std::size_t cell = 0; cell < count; cell += double_lanes) store(rates + cell, factor * load(costs + cell));
}

void plain_rates_on(std::span<const double> others, const Tariff& tariff, double size_mw, const double* imbalances_mw,
                    const double* positions, std::size_t count, CellTable& rates) {
  const Doubles per_mw = all(1 / size_mw);
  const Doubles per_hour = all(1 / tariff.hours);
  const Rows rows(rates);
  for (std::size_t tile = 0; tile < count; tile += tile_size) {
    HWY_ALIGN float errors[tile_size], when_short[tile_size], when_long[tile_size];
    for (std::size_t i = 0, cell = tile; i < tile_size; i += double_lanes, cell += double_lanes) {
      store(errors + i, load(imbalances_mw + cell) * per_mw - load(positions + cell));
      store(when_short + i, load(tariff.when_short.by_cell() + cell) * per_hour);
      store(when_long + i, load(tariff.when_long.by_cell() + cell) * per_hour);
    }
    for (std::size_t i = 0; i < tile_size; i += float_lanes) {
      const Floats error = load(errors + i), short_rate = load(when_short + i), long_rate = load(when_long + i);
      for (std::size_t k = 0; k < others.size(); ++k) {
        const Floats imbalance = error + static_cast<float>(others[k]);
        rows[tile + i].set(k, imbalance * select(imbalance < 0.0F, short_rate, long_rate));
      }
    }
  }
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(bill_on);
HWY_EXPORT(add_trading_costs_on);
HWY_EXPORT(bill_plainly_on);
HWY_EXPORT(absolute_energy_on);
HWY_EXPORT(to_rates_on);
HWY_EXPORT(plain_rates_on);

void bill(const ImbalanceMarket& market, const PartyImbalances& party, const double* shifts_mw, std::size_t count,
          double* costs) {
  HWY_DYNAMIC_DISPATCH(bill_on)(market.settled(), market.rulebook().band, party, shifts_mw, count, costs);
  market.add_fines(party, shifts_mw, count, costs);
}

void bill_at(const std::vector<SettledPeriod>& periods, const Rulebook& rulebook, const PartyImbalances& party,
             std::size_t count, double* costs) {
  HWY_DYNAMIC_DISPATCH(bill_on)(periods, rulebook.band, party, nullptr, count, costs);
}

void add_trading_costs(const double* positions, const LaneValues<double>& premium, double half_spread, double factor,
                       std::size_t count, double* costs) {
  HWY_DYNAMIC_DISPATCH(add_trading_costs_on)(positions, premium, half_spread, factor, count, costs);
}

void bill_plainly(const Tariff& tariff, const double* imbalances_mw, Cells cells, double rate_factor, Bills bills) {
  HWY_DYNAMIC_DISPATCH(bill_plainly_on)(tariff, imbalances_mw, cells, rate_factor, bills);
}

void absolute_energy(const ImbalanceMarket& market, const PartyImbalances& party, std::size_t count, double* mwh) {
  HWY_DYNAMIC_DISPATCH(absolute_energy_on)(market, party, count, mwh);
}

void to_rates(const double* costs, double factor, std::size_t count, float* rates) {
  HWY_DYNAMIC_DISPATCH(to_rates_on)(costs, factor, count, rates);
}

void plain_rates_of(std::span<const double> others, const Tariff& tariff, double size_mw, const double* imbalances_mw,
                    const double* positions, std::size_t count, CellTable& rates) {
  HWY_DYNAMIC_DISPATCH(plain_rates_on)(others, tariff, size_mw, imbalances_mw, positions, count, rates);
}

}  // namespace brpsim
#endif
