#include "agents/portfolio/imbalance_path.hpp"

#include "agents/portfolio/billing.hpp"
#include "engine/simd/arrays.hpp"

namespace brpsim {

ImbalancePath::ImbalancePath(Cells cells, std::size_t steps)
    : cells_(cells), steps_(steps), mw_(steps * cells.padded()), costs_(cells.array<double>()) {}

void ImbalancePath::hold_all_round(std::size_t cell, double mw) {
  for (std::size_t step = 0; step < steps_; ++step) at(step, cell) = mw;
}

double ImbalancePath::mean_over(std::size_t cell, std::size_t first, std::size_t count) const {
  double sum = 0;
  for (std::size_t step = first; step < first + count; ++step) sum += at(step, cell);
  return sum / static_cast<double>(count);
}

void ImbalancePath::add_to(std::size_t step, ByLane<double> lanes_mw) const {
  for (std::size_t member = 0; member < cells_.members; ++member)
    accumulate(lanes_mw.data(), &mw_[step * cells_.padded() + cells_.at(member, 0)], cells_.width);
}

ByCell<const double> ImbalancePath::settle(const ImbalanceMarket& market, double size_mw, bool is_trader) {
  const std::size_t periods = market.settled().size();
  const std::size_t steps = steps_ / periods;
  by_period_mw_.resize(periods * cells_.padded());
  party_.is_trader = is_trader;
  party_.parts.clear();
  for (std::size_t period = 0; period < periods; ++period) {
    double* mw = &by_period_mw_[period * cells_.padded()];
    std::fill_n(mw, cells_.padded(), 0);
    for (std::size_t step = period * steps; step < (period + 1) * steps; ++step)
      accumulate(mw, &at(step, 0), cells_.size());
    for (std::size_t cell = 0; steps > 1 && cell < cells_.size(); ++cell) mw[cell] /= static_cast<double>(steps);
    party_.parts.push_back({period, is_trader ? market.traders_account() : Account::production, mw, size_mw, 1});
  }
  bill(market, party_, nullptr, cells_.padded(), costs_.data());
  return costs_;
}

}  // namespace brpsim
