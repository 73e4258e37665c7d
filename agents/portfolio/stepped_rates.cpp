#include "agents/portfolio/stepped_rates.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "agents/portfolio/stepped_rates.cpp"
#include <hwy/foreach_target.h>

#include "engine/simd/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace brpsim::HWY_NAMESPACE {

// Several columns go through the pieces together, so that each piece is loaded once.
template <std::size_t Columns, class PositionOf>
HWY_INLINE void fill_columns(const SteppedRound& round, CellTable& rates, std::size_t first_column,
                             const PositionOf& position_of) {
  const std::span<const PriceSteps::Piece> pieces = round.steps.pieces();
  const auto system_mw = round.steps.system_mw.by_cell();
  const Doubles size_mw = all(round.size_mw), hours = all(round.hours), zero = all(0.0);
  const Doubles per_mwh = all(1 / (round.size_mw * round.hours));
  for (std::size_t cell = 0, end = round.cells; cell < end; cell += double_lanes) {
    const std::size_t lane = cell & system_mw.mask;
    const auto of_lane = [lane](const LaneValues<double>& values)
                             HWY_ATTR { return load(values.by_cell().values + lane); };
    Doubles own_mw[Columns], reach_mw[Columns], spread[Columns];
#pragma GCC unroll 4
    for (std::size_t k = 0; k < Columns; ++k) {
      const Doubles shift_mw = size_mw * (position_of(k, cell) - load(round.positions + cell));
      const Doubles mw = load(system_mw + cell) + shift_mw;
      own_mw[k] = load(round.imbalances_mw + cell) + shift_mw;
      reach_mw[k] = hn::CopySignToAbs(hn::Max(hn::Abs(mw) - all(volume_tolerance_mw), zero), mw);
      spread[k] = select(own_mw[k] < zero, of_lane(pieces[0].short_spread), of_lane(pieces[0].long_spread));
    }
    for (const PriceSteps::Piece& piece : pieces.subspan(1)) {
      const Doubles from_mw = of_lane(piece.from_mw), when_short = of_lane(piece.short_spread),
                    when_long = of_lane(piece.long_spread);
#pragma GCC unroll 4
      for (std::size_t k = 0; k < Columns; ++k)
        spread[k] = select(reach_mw[k] > from_mw, select(own_mw[k] < zero, when_short, when_long), spread[k]);
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < Columns; ++k) {
      Doubles cost = zero + spread[k] * own_mw[k] * hours;
      if (const IntradayTerms* terms = round.intraday) {
        const Doubles position = position_of(k, cell);
        const Doubles premium =
            of_lane(round.intraday_premium) + terms->impact * (size_mw * (position - load(round.positions + cell)));
        cost = cost + (premium * (size_mw * position) + terms->half_spread * hn::Abs(size_mw * position)) * hours;
      }
      store(rates.at(cell, first_column + k), cost * per_mwh);
    }
  }
}

void stepped_rates_of_on(const SteppedRound& round, std::span<const double> options, CellTable& rates) {
  constexpr std::size_t together = 3;
  std::size_t first = 0;
  const auto option = [&](std::size_t k, std::size_t) HWY_ATTR { return all(options[first + k]); };
  for (; first + together <= options.size(); first += together) fill_columns<together>(round, rates, first, option);
  for (; first < options.size(); ++first) fill_columns<1>(round, rates, first, option);
}

void stepped_rates_at_on(const SteppedRound& round, const double* positions, CellTable& rates, std::size_t column) {
  fill_columns<1>(round, rates, column,
                  [positions](std::size_t, std::size_t cell) HWY_ATTR { return load(positions + cell); });
}

}  // namespace brpsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brpsim {

HWY_EXPORT(stepped_rates_of_on);
HWY_EXPORT(stepped_rates_at_on);

void stepped_rates_of(const SteppedRound& round, std::span<const double> options, CellTable& rates) {
  HWY_DYNAMIC_DISPATCH(stepped_rates_of_on)(round, options, rates);
}

void stepped_rates_at(const SteppedRound& round, const double* positions, CellTable& rates, std::size_t column) {
  HWY_DYNAMIC_DISPATCH(stepped_rates_at_on)(round, positions, rates, column);
}

}  // namespace brpsim
#endif
