// Pieces are numbered along the system's imbalance. 0 is balance, 1 the first downward step and -1 the first upward
// one. The last number on each side is for what lies beyond its bids.
#include "markets/settlement/price_steps.hpp"

#include <bit>
#include <cmath>

namespace brpsim {
namespace {

int piece_at(const Ladder& ladder, double system_mw) {
  const double reach_mw = std::abs(system_mw) - volume_tolerance_mw;
  if (reach_mw <= 0) return 0;
  const MeritOrder& order = system_mw > 0 ? ladder.down() : ladder.up();
  const MeritOrder::Step* step = order.last_step_used(std::abs(system_mw));
  const auto number =
      step == nullptr ? 1 : static_cast<int>(step - order.steps().data()) + (step->to_mw < reach_mw ? 2 : 1);
  return system_mw > 0 ? number : -number;
}

// Its ends, as volumes along its own side.
std::pair<double, double> ends_of(const Ladder& ladder, int piece) {
  const MeritOrder& order = piece > 0 ? ladder.down() : ladder.up();
  const auto index = static_cast<std::size_t>(std::abs(piece) - 1);
  if (index == order.steps().size()) return {order.capacity_mw(), order.capacity_mw() + 2};
  return {order.steps()[index].from_mw, order.steps()[index].to_mw};
}

}  // namespace

bool PriceSteps::tabulate(const ImbalanceMarket& market, double least_shift_mw, double most_shift_mw,
                          std::size_t most_pieces) {
  const std::vector<Period>& settled = market.settled().front().periods;
  if (!market.is_plain() || !market.rulebook().prices->follows_steps() || !settled.front().swings_mw.empty())
    return false;
  ranges_.clear();
  count_ = 0;
  std::size_t all_pieces = 0;
  for (const Period& period : settled) {
    const auto [first, last] =
        ranges_.emplace_back(piece_at(*period.ladder, period.system_imbalance_mw + least_shift_mw),
                             piece_at(*period.ladder, period.system_imbalance_mw + most_shift_mw));
    count_ = std::max<std::size_t>(count_, last - first + 1);
    all_pieces += last - first + 1;
  }
  if (count_ > most_pieces) return false;
  while (pieces_.size() < count_) pieces_.emplace_back(market.lanes());
  periods_.resize(std::max(periods_.size(), all_pieces));
  prices_.resize(periods_.size());

  std::size_t next = 0;
  for (const Period& period : settled) {
    system_mw.set(period.lane, period.system_imbalance_mw);
    for (int piece = ranges_[period.lane].first; Piece & own : std::span(pieces_).first(count_)) {
      double from_mw = INFINITY;
      if (piece <= ranges_[period.lane].second) {
        const auto [near_mw, far_mw] = piece == 0 ? std::pair(0.0, 0.0) : ends_of(*period.ladder, piece);
        // An upward step holds at its far end too, so the limit is the next double beyond that.
        from_mw = piece > 0    ? near_mw
                  : piece == 0 ? -1e-300
                               : -std::bit_cast<double>(std::bit_cast<std::uint64_t>(far_mw) + 1);
        Period& inside = periods_[next++];
        static_cast<PeriodFacts&>(inside) = period;
        inside.system_imbalance_mw =
            piece == 0 ? 0 : std::copysign((near_mw + far_mw) / 2 + volume_tolerance_mw, piece);
      }
      own.from_mw.set(period.lane, from_mw);
      ++piece;
    }
  }
  const std::span inside = std::span(periods_).first(all_pieces);
  clear_periods(market.ladders(), market.rules(), inside);
  market.rulebook().prices->price(inside, prices_);
  next = 0;
  for (const Period& period : settled) {
    const auto [first, last] = ranges_[period.lane];
    for (Piece& own : std::span(pieces_).first(last - first + 1)) {
      own.short_spread.set(period.lane, period.day_ahead_price - prices_[next].price_short);
      own.long_spread.set(period.lane, period.day_ahead_price - prices_[next++].price_long);
    }
  }
  return true;
}

}  // namespace brpsim
