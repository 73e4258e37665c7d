#include "scenarios/src/simulation/gaming.hpp"

#include <algorithm>
#include <cmath>

#include "agents/gaming/strategy_table.hpp"
#include "markets/balancing/providers.hpp"

namespace brpsim {

std::vector<Quantity> gaming_quantities(const Model& model) {
  if (model.strategies.empty()) return {};
  std::vector<Quantity> all{{"strategy_charges", "money", "Imbalance costs, fines and penalties of all strategies"}};
  if (model.foreign) {
    all.push_back({"trader_profit", "money", "Profit of all cross-border traders, after fines", true});
    all.push_back({"trader_position_mw", "MW", "What they leave open; positive is imported", true});
    all.push_back({"foreign_price", "money/MWh", "Their price abroad", true});
  }
  for (const StrategySettings& strategy : model.strategies) {
    const std::string& name = strategy.parties.name;
    all.push_back({"profit:" + name, "money", "Profit of one party", true});
    all.push_back({"imbalance_mw:" + name, "MW", "Imbalance of the whole group", true});
    all.push_back({(is_border_trade(strategy.keys) ? "coefficient:" : "intensity:") + name, "1", "Its mean choice"});
  }
  return all;
}

Gaming::Gaming(const Model& model, const Batch& batch, ImbalanceMarket& market)
    : model_(model),
      width_(batch.width()),
      first_row_(row_of(model, "strategy_charges")),
      arena_{market,
             model.clock,
             {width_, model.foreign ? model.foreign->price_impact : 0},
             {width_, model.longest_delay_steps},
             {{1, width_}, model.steps}},
      added_mw_(model.steps * width_),
      undelivered_(width_),
      deliverable_(width_) {
  if (const auto& foreign = model.foreign) {
    foreign_.emplace_back(batch, "foreign/price", foreign->price);
    foreign_.emplace_back(batch, "foreign/volume", foreign->volume_mw);
    foreign_.emplace_back(batch, "foreign/import", foreign->import_capacity_mw);
    foreign_.emplace_back(batch, "foreign/export", foreign->export_capacity_mw);
  }
  for (const StrategySettings& settings : model.strategies)
    strategies_.push_back(make_strategy({batch, settings, arena_}));
}

void Gaming::open_foreign_market(std::int64_t round, const double* unfloored_price) {
  if (!model_.foreign) return;
  for (SeriesSource& series : foreign_) series.advance(round, model_.clock);
  for (std::size_t lane = 0; lane < width_; ++lane) {
    const double price = foreign_[0][lane] + (model_.foreign->is_offset ? unfloored_price[lane] : 0);
    arena_.foreign.open(lane, {arena_.round.day_ahead_price[lane], price, foreign_[1][lane], foreign_[2][lane]},
                        foreign_[3][lane]);
  }
}

void Gaming::close_gate(const Situation& situation, const RoundFacts& facts, const double* unfloored_price) {
  arena_.round = facts;
  arena_.bystanders.clear();
  std::ranges::fill(added_mw_, 0);
  open_foreign_market(facts.round, unfloored_price);
  for (const auto& strategy : strategies_) strategy->close_gate(situation);
  for (std::size_t lane = 0; lane < width_; ++lane) list_undelivered(lane);
}

void Gaming::list_undelivered(std::size_t lane) {
  Bids& bids = undelivered_[lane];
  bids.up.clear();
  bids.down.clear();
  for (const auto& strategy : strategies_) strategy->list_undelivered(lane, bids);
  if (!model_.is_coupled || (bids.up.empty() && bids.down.empty())) return;
  const Ladder& offered = arena_.market.ladder_of(lane);
  deliverable_[lane].emplace(Bids{bids_without(offered.up(), bids.up), bids_without(offered.down(), bids.down)});
}

void Gaming::deliver(std::size_t step, const double* others_mw) {
  double* added_mw = &added_mw_[step * width_];
  arena_.bystanders.add_to(step, added_mw);
  for (const auto& strategy : strategies_) {
    strategy->act(step);
    strategy->path().add_to(step, added_mw);
  }
  for (std::size_t lane = 0; lane < width_; ++lane) {
    const double mw = others_mw[lane] + added_mw[lane];
    const Prices prices = arena_.market.indicative_prices(arena_.round, lane, mw);
    const double day_ahead = arena_.round.day_ahead_price[lane];
    arena_.publication.record(lane, static_cast<std::size_t>(arena_.round.round) * model_.steps + step,
                              {mw, prices.price_short - day_ahead, prices.price_long - day_ahead});
  }
}

void Gaming::answer_activation(const double* system_mw) {
  std::ranges::fill(added_mw_, 0);
  for (std::size_t lane = 0; lane < width_; ++lane) {
    for (std::size_t step = 0; step < model_.steps; ++step) {
      const double mw = system_mw[step * width_ + lane];
      const Direction direction = mw < 0 ? Direction::up : Direction::down;
      const std::vector<Bid>& failing = mw < 0 ? undelivered_[lane].up : undelivered_[lane].down;
      if (failing.empty()) continue;
      const double activated_for_mw =
          -outward(direction) *
          need_with_failures(arena_.market.ladder_of(lane).side(direction), std::abs(mw), failing);
      added_mw_[step * width_ + lane] = activated_for_mw - mw;
      for (const auto& strategy : strategies_) strategy->answer_activation(step, lane, activated_for_mw);
    }
  }
}

void Gaming::settle(Readings& readings) {
  for (const auto& strategy : strategies_) strategy->settle();
  const double* bystanders_cost = arena_.bystanders.settle(arena_.market, 0, false);
  const std::size_t first_own_row = first_row_ + (model_.foreign ? 4 : 1);
  for (std::size_t lane = 0; lane < width_; ++lane) {
    double charges = 0;
    double trader_profit = 0;
    for (std::size_t s = 0; s < strategies_.size(); ++s) {
      const Strategy::Totals totals = strategies_[s]->totals(lane);
      const auto count = static_cast<double>(model_.strategies[s].parties.count);
      readings.put(first_own_row + 3 * s, lane, {totals.profit / count, totals.imbalance_mw, totals.choice / count});
      charges += totals.charges;
      trader_profit += strategies_[s]->is_trader() ? totals.profit : 0;
    }
    readings[first_row_][lane] = charges;
    if (model_.foreign)
      readings.put(first_row_ + 1, lane,
                   {trader_profit, arena_.foreign.net_import_mw(lane), arena_.foreign.price(lane)});
    readings[MarketRow::external_imbalance_mw][lane] += arena_.bystanders.mean_mw(lane);
    readings[MarketRow::external_cost][lane] += bystanders_cost[lane];
    readings[MarketRow::tso_balance][lane] += charges + bystanders_cost[lane];
  }
}

void Gaming::learn() {
  for (const auto& strategy : strategies_) strategy->learn();
}

void Gaming::exchange(const StateExchange& state) {
  for (std::size_t i = 0; i < foreign_.size(); ++i) foreign_[i].exchange(state.within("foreign/" + std::to_string(i)));
  arena_.publication.exchange(state.within("published"));
  for (std::size_t s = 0; s < strategies_.size(); ++s)
    strategies_[s]->exchange(state.within("strategies/" + model_.strategies[s].parties.name));
}

}  // namespace brpsim
