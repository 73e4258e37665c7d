#include "agents/portfolio/imbalance_split.hpp"

#include <cmath>

namespace brpsim {
namespace {

Process in_mw(Process process, double size_mw) {
  process.sd *= size_mw;
  return process;
}

}  // namespace

ImbalanceSplit::ImbalanceSplit(const Batch& batch, const GroupSettings& settings, std::size_t steps)
    : settings_(&settings),
      cells_{settings.count, batch.width()},
      swings_(batch, "swings/" + settings.name, settings.count, in_mw(settings.swings, settings.size_mw), steps),
      between_accounts_(batch, "accounts/" + settings.name, settings.count, settings.error) {
  party_.is_trader = settings.is_trader;
}

void ImbalanceSplit::mean_over_steps(const double* imbalances_mw, std::size_t first, std::size_t count,
                                     double* to) const {
  const std::size_t cells = cells_.padded();
  const double per_step = 1 / static_cast<double>(count);
  std::copy_n(imbalances_mw, cells, to);
  for (std::size_t step = first; step < first + count; ++step) {
    const double* swings = swings_.at(step);
    for (std::size_t cell = 0; cell < cells; ++cell) to[cell] += swings[cell] * per_step;
  }
}

void ImbalanceSplit::divide_in_parts(std::int64_t round, const ImbalanceMarket& market, const double* imbalances_mw,
                                     const double* positions,
                                     const std::vector<std::pair<std::size_t, double>>& outages) {
  const std::size_t periods = market.settled().size();
  const bool two_accounts = market.rulebook().consumption != nullptr;
  const std::size_t cells = cells_.padded();
  const double size_mw = settings_->size_mw;
  party_.parts.clear();
  parts_mw_.resize(2 * periods * cells);

  // If production and consumption err independently, with variances in proportion to their sizes, then given their
  // sum the production error is its share of that sum plus noise of this spread.
  const double share = settings_->production_share;
  const double spread_mw = size_mw * settings_->error.sd * std::sqrt(share * (1 - share));
  const double position_mw = size_mw * (settings_->position_in_production - share);
  const float* noise = two_accounts ? between_accounts_.next(round) : nullptr;

  for (std::size_t period = 0; period < periods; ++period) {
    const double* whole = imbalances_mw;
    if (periods > 1 && swings_.any()) {
      const std::size_t steps = market.steps() / periods;
      mean_over_steps(imbalances_mw, period * steps, steps, &parts_mw_[2 * period * cells]);
      whole = &parts_mw_[2 * period * cells];
    }
    if (!two_accounts) {
      party_.parts.push_back({period, Account::production, whole, size_mw, 1});
      continue;
    }
    double* consumption = &parts_mw_[2 * period * cells];
    double* production = consumption + cells;
    for (std::size_t cell = 0; cell < cells; ++cell)
      production[cell] = share * whole[cell] + spread_mw * noise[cell] + position_mw * positions[cell];
    for (const auto& [member, mw] : outages) {
      for (std::size_t lane = 0; lane < cells_.width; ++lane) production[cells_.at(member, lane)] -= (1 - share) * mw;
    }
    for (std::size_t cell = 0; cell < cells; ++cell) consumption[cell] = whole[cell] - production[cell];
    party_.parts.push_back(
        {period, Account::production, production, share * size_mw, settings_->position_in_production});
    party_.parts.push_back(
        {period, Account::consumption, consumption, (1 - share) * size_mw, 1 - settings_->position_in_production});
  }
}

void ImbalanceSplit::add(const ImbalancePath& reactions, std::size_t steps) {
  if (party_.parts.size() == 1) return;  // that part is the whole
  const std::size_t steps_each = steps / (party_.parts.back().period + 1);
  for (PartyImbalances::Part& part : party_.parts) {
    if (part.account != Account::production) continue;
    double* own = &parts_mw_[(2 * part.period + 1) * cells_.padded()];
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      own[cell] = part.mw[cell] + reactions.mean_over(cell, part.period * steps_each, steps_each);
    part.mw = own;
  }
}

void ImbalanceSplit::exchange(const StateExchange& state) {
  swings_.exchange(state.within("swings"));
  between_accounts_.exchange(state.within("accounts"));
}

}  // namespace brpsim
