#include "agents/assets/brp_assets.hpp"

#include <cmath>

#include "engine/statistics/regression.hpp"

namespace brpsim {

BrpAssets::BrpAssets(Zone& zone, const AssetSettings& settings)
    : zone_(zone),
      settings_(settings),
      units_(cells_.size(), {.now = Flexibility(settings.flexibility), .at_gate = Flexibility(settings.flexibility)}) {
  zone.real_time_parties.push_back(this);
  Decision& decision = bidders_.decision();
  if (decision.settings().has_own_rule) decision.follow(own_choices_);
  decision.situation = [this] {
    for (std::size_t cell = 0; cell < units_.size(); ++cell)
      fullness_[cell] = static_cast<float>(units_[cell].now.fullness());
    Situation known = zone_.situation();
    known.fullness = fullness_.data();
    return known;
  };
  decision.imbalance_mw = [this](std::size_t cell) { return reactions_.mean_mw(cell); };
}

double BrpAssets::trading_price(std::size_t lane) const {
  return (market_ ? zone_.intraday_price : zone_.day_ahead_price)[lane];
}

double BrpAssets::sale_value(std::size_t lane, double mw) const {
  return (trading_price(lane) * mw - market_.value_or(IntradayTerms()).half_spread * std::abs(mw)) * zone_.hours;
}

double BrpAssets::imbalance_cost_of(std::size_t lane, double mw) const {
  const Tariff& tariff = zone_.balancing.tariff();
  return mw * (mw < 0 ? tariff.when_short : tariff.when_long)[lane];
}

double BrpAssets::output_for(const Unit& unit, double choice) const {
  return std::clamp(choice * power_mw_, unit.at_gate.least_mw(zone_.hours), unit.at_gate.most_mw(zone_.hours));
}

void BrpAssets::close_gate() {
  const RoundClock& clock = zone_.clock;
  available_.advance(zone_.round, clock);
  const std::optional<std::size_t> hour =
      zone_.situation().follows_the_day ? std::optional(clock.part_of_day(zone_.round, 24)) : std::nullopt;
  const bool is_new_day = clock.hour_of_day(zone_.round) + 1 < clock.hour_of_day(zone_.round - 1);
  const IntradayTerms terms = market_.value_or(IntradayTerms());
  for (std::size_t cell = 0; cell < units_.size(); ++cell) {
    Unit& unit = units_[cell];
    const double price = trading_price(cells_.lane(cell));
    unit.now.open_round(price, hour, is_new_day, available_[cells_.lane(cell)]);
    unit.at_gate = unit.now;
    // The group's other BRPs act alike, so it counts their trade once and its own twice.
    const double slope = terms.impact * static_cast<double>(cells_.members + 1);
    own_choices_[cell] =
        settings_.trades_ahead ? unit.now.best_output(price, slope, terms.half_spread, zone_.hours) / power_mw_ : 0;
  }
  bidders_.choose();
  for (std::size_t cell = 0; cell < units_.size(); ++cell) {
    const double mw = units_[cell].scheduled_mw = output_for(units_[cell], bidders_.choice(cell));
    if (!market_) continue;
    purchase_mw_[cells_.lane(cell)] -= mw;
    volume_mw_[cells_.lane(cell)] += std::abs(mw);
  }
}

void BrpAssets::deliver() {
  std::ranges::fill(so_far_mw_, 0);
  for (std::size_t cell = 0; cell < units_.size(); ++cell) {
    Unit& unit = units_[cell];
    unit.own_imbalance_mw = group_.imbalances_mw()[cell];
    unit.wear = unit.lost_subsidy = 0;
    unit.expected = {};
  }
}

void BrpAssets::publish(std::size_t step, bool is_absorbed) {
  const RoundFacts facts = zone_.facts();
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    const double mw =
        zone_.imbalance.in_step(step, lane) + (is_absorbed ? 0 : zone_.imbalance.reactions_mw[step][lane]);
    const Prices prices = zone_.balancing.indicative_prices(facts, lane, mw);
    const double day_ahead = zone_.day_ahead_price[lane];
    publication_.record(lane, static_cast<std::size_t>(zone_.round) * zone_.steps + step,
                        {mw, prices.price_short - day_ahead, prices.price_long - day_ahead});
  }
}

// It goes all the way only once the expected margin is as large as its forecasts usually miss by.
double BrpAssets::wanted_output(Unit& unit, std::size_t lane, std::size_t step) {
  const std::size_t now = static_cast<std::size_t>(zone_.round) * zone_.steps + step;
  const PublishedStep& last = publication_.known_in(lane, now, zone_.balancing.publication_delay_steps());
  const RecursiveRegression::Inputs inputs{last.short_spread, last.long_spread, last.imbalance_mw, so_far_mw_[lane],
                                           unit.own_imbalance_mw};
  Outlook& outlook = unit.outlook;
  if (step == static_cast<std::size_t>(zone_.round) % zone_.steps) outlook.sampled = inputs;
  const RecursiveRegression::Vector& features = outlook.regression.features(inputs);
  const Spreads expected{dot(outlook.up, features), dot(outlook.down, features)};
  unit.expected.up += expected.up / static_cast<double>(zone_.steps);
  unit.expected.down += expected.down / static_cast<double>(zone_.steps);
  const double mw = unit.scheduled_mw;
  const double doubt = std::sqrt(outlook.miss_variance) + 1e-6;
  const double day_ahead = zone_.day_ahead_price[lane];
  const double nudge_mw = 1e-9 * power_mw_;
  const double for_more = (day_ahead + expected.up - unit.now.break_even(mw + nudge_mw, step_hours_)) / doubt;
  const double for_less = (unit.now.break_even(mw - nudge_mw, step_hours_) - day_ahead - expected.down) / doubt;
  if (std::max(for_more, for_less) <= 0 || outlook.miss_variance == 0) return mw;
  return for_more > for_less ? std::lerp(mw, power_mw_, std::min(for_more, 1.0))
                             : std::lerp(mw, -power_mw_, std::min(for_less, 1.0));
}

void BrpAssets::react(std::size_t step) {
  const std::size_t delay = zone_.balancing.publication_delay_steps();
  if (settings_.reacts && step > 0) publish(step - 1, false);
  for (std::size_t lane = 0; settings_.reacts && step > delay && lane < zone_.lanes; ++lane) {
    const std::size_t now = static_cast<std::size_t>(zone_.round) * zone_.steps + step;
    so_far_mw_[lane] += publication_.known_in(lane, now, delay).imbalance_mw / static_cast<double>(zone_.steps);
  }
  for (std::size_t cell = 0; cell < units_.size(); ++cell) {
    Unit& unit = units_[cell];
    const double wanted_mw = settings_.reacts ? wanted_output(unit, cells_.lane(cell), step) : unit.scheduled_mw;
    const double mw = std::clamp(wanted_mw, unit.now.least_mw(step_hours_), unit.now.most_mw(step_hours_));
    unit.now.run(mw, step_hours_);
    unit.wear += unit.now.wear_of(mw, step_hours_);
    unit.lost_subsidy += unit.now.subsidy_lost(mw, step_hours_);
    reactions_.at(step, cell) = mw - unit.scheduled_mw;
  }
  reactions_.add_to(step, zone_.imbalance.reactions_mw[step]);
  if (step + 1 == zone_.steps) group_.add_reactions(reactions_);
}

void BrpAssets::settle() {
  if (settings_.reacts) publish(zone_.steps - 1, true);
  for (const ByLane<double> row : {sales_, running_, profit_, output_mw_, reaction_mw_, charge_mwh_})
    std::ranges::fill(row, 0);
  const double per_member = 1 / static_cast<double>(cells_.members);
  const double reserve_income = settings_.reserve_income * zone_.hours;
  for (std::size_t cell = 0; cell < units_.size(); ++cell) {
    const Unit& unit = units_[cell];
    const std::size_t lane = cells_.lane(cell);
    const double reaction_mw = reactions_.mean_mw(cell);
    const double per_mw = zone_.day_ahead_price[lane] * zone_.hours;
    const double sales = sale_value(lane, unit.scheduled_mw);
    const double running = unit.wear + unit.lost_subsidy - reserve_income;
    // The BRP's bill has the reaction's imbalance cost, which is against the day-ahead price.
    costs_[cell] = running - sales - per_mw * reaction_mw;
    const double profit = imbalance_cost_of(lane, unit.own_imbalance_mw) -
                          imbalance_cost_of(lane, unit.own_imbalance_mw + reaction_mw) - costs_[cell];
    bidders_.earn(cell, profit);
    sales_[lane] += sales;
    running_[lane] += running;
    system_cost_[lane] += unit.wear - reserve_income - per_mw * (unit.scheduled_mw + reaction_mw);
    subsidy_saved_[lane] += unit.lost_subsidy;
    profit_[lane] += profit * per_member;
    output_mw_[lane] += unit.scheduled_mw + reaction_mw;
    reaction_mw_[lane] += reaction_mw;
    charge_mwh_[lane] += unit.now.level_mwh();
  }
  group_.add_asset_costs(costs_);
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    const double system_mw = zone_.imbalance.mean_mw[lane];
    profit_per_mw_[lane] = profit_[lane] / power_mw_;
    overshoot_[lane] = system_mw * (system_mw - reaction_mw_[lane]) < 0 ? 1 : 0;
  }
}

void BrpAssets::learn_outlook(Unit& unit, std::size_t lane) {
  const auto earned_by = [&](double mw) {
    return (imbalance_cost_of(lane, unit.own_imbalance_mw) - imbalance_cost_of(lane, unit.own_imbalance_mw + mw)) /
           (mw * zone_.hours);
  };
  Outlook& outlook = unit.outlook;
  const RecursiveRegression::Vector features = outlook.regression.features(outlook.sampled);
  const Spreads miss{earned_by(power_mw_ / 2) - dot(outlook.up, features),
                     earned_by(-power_mw_ / 2) - dot(outlook.down, features)};
  const double step = std::max(1 / rounds_learned_, 0.0005);
  const RecursiveRegression::Vector gain = outlook.regression.gain(step);
  add_scaled(outlook.up, miss.up, gain);
  add_scaled(outlook.down, miss.down, gain);
  outlook.miss_variance += step * ((miss.up * miss.up + miss.down * miss.down) / 2 - outlook.miss_variance);
}

void BrpAssets::learn() {
  // One round's profit would teach a store only to sell, so a rule also sees the worth of what it leaves inside.
  bidders_.learn_from_estimate([this](std::size_t cell, double choice) {
    const Unit& unit = units_[cell];
    const double mw = output_for(unit, choice);
    const double moved = market_.value_or(IntradayTerms()).impact * (mw - unit.scheduled_mw) * mw * zone_.hours;
    const double rate = (sale_value(cells_.lane(cell), mw) - moved - unit.at_gate.whole_cost(mw, zone_.hours)) /
                        (power_mw_ * zone_.hours);
    // Asking for the impossible costs a little, or a rule could not find its way back from there.
    return rate - 0.1 * std::abs(choice - mw / power_mw_);
  });
  if (static_cast<double>(zone_.round) >= bidders_.decision().settings().freeze_from()) return;
  ++rounds_learned_;
  const double half_spread = market_.value_or(IntradayTerms()).half_spread;
  for (std::size_t cell = 0; cell < units_.size(); ++cell) {
    Unit& unit = units_[cell];
    const std::size_t lane = cells_.lane(cell);
    double selling = trading_price(lane) - half_spread;
    double buying = trading_price(lane) + half_spread;
    if (settings_.reacts) {
      learn_outlook(unit, lane);
      const Spreads within{zone_.day_ahead_price[lane] + unit.expected.up,
                           zone_.day_ahead_price[lane] + unit.expected.down};
      // It takes the better price, and cannot both sell and buy in one round.
      const bool leans_up = unit.expected.up + unit.expected.down > 0;
      selling = !settings_.trades_ahead ? within.up : leans_up ? std::max(selling, within.up) : selling;
      buying = !settings_.trades_ahead ? within.down : leans_up ? buying : std::min(buying, within.down);
      if (selling > buying) selling = buying = leans_up ? selling : buying;
    }
    unit.now.learn(selling, buying, zone_.hours);
  }
}

void BrpAssets::exchange(const StateExchange& state) {
  const StateExchange own = state.within("assets/" + settings_.name);
  available_.exchange(own.within("available"));
  publication_.exchange(own.within("published"));
  own.value("rounds_learned", rounds_learned_);
  for (std::size_t member = 0; member < cells_.members; ++member) {
    Unit& unit = units_[cells_.at(member, state.lane())];
    const StateExchange of_member = own.within(std::to_string(member));
    unit.now.exchange(of_member);
    unit.outlook.regression.exchange(of_member);
    of_member.array("up", unit.outlook.up);
    of_member.array("down", unit.outlook.down);
    of_member.value("miss_variance", unit.outlook.miss_variance);
  }
}

}  // namespace brpsim
