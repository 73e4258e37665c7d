#include "agents/intraday/intraday_book.hpp"

#include <cmath>

namespace brpsim {

IntradayBook::IntradayBook(Zone& zone, const BookSettings& settings)
    : Market(Stage::intraday), zone_(zone), settings_(settings) {
  zone.ladder_sales.sold_mw.resize(zone.lanes);
  for (BrpGroup* group : zone.all<BrpGroup>()) {
    if (!group->settings().trades_in_book) continue;
    groups_.emplace_back(zone, *group, settings.session.forecasts);
    groups_payments_.push_back(zone.running_payment({group->settings().name, account::intraday, "intraday energy"}));
  }
}

void IntradayBook::clear() {
  for (ForecastSteps& group : groups_) group.draw();
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    collect_quotes(lane);
    const std::size_t quotes = offers_.size();
    steps_.clear();
    for (const ForecastSteps& group : groups_) group.list(lane, steps_);
    session_.trade(price_[lane], offers_, steps_, [&](double mid_price) {
      for (const auto& party : zone_.parties) party->place_late_orders(lane, mid_price, offers_);
    });
    settle_brps(lane);
    settle_offers(lane, quotes);
    const Session::Figures& figures = session_.figures();
    logged_price_[lane] = price_[lane] = figures.*settings_.index;
    id1_[lane] = figures.id1;
    id3_[lane] = figures.id3;
    traded_mw_[lane] = figures.volume_mw;
    spread_[lane] = figures.spread;
    depth_mw_[lane] = figures.depth_mw;
  }
}

void IntradayBook::collect_quotes(std::size_t lane) {
  offers_.clear();
  const std::span<const Ladder> ladders = zone_.ladder_sales.standing;
  const double offset = zone_.balancing.rules().relative_to_day_ahead ? zone_.day_ahead_price[lane] : 0;
  for (const Direction direction : {Direction::up, Direction::down}) {
    const std::vector<MeritOrder::Step>& steps = ladders[lane % ladders.size()].side(direction).steps();
    zone_.ladder_sales.sold_mw[lane][static_cast<std::size_t>(direction)].assign(steps.size(), 0);
    for (std::size_t place = 0; place < steps.size(); ++place) {
      const double price = steps[place].price + offset;
      offers_.push_back({.direction = direction,
                         .mw = steps[place].to_mw - steps[place].from_mw,
                         .price = price,
                         .cost = price,
                         .is_in_ladder = true,
                         .source = place});
    }
    for (const Bid& bid : direction == Direction::up ? settings_.slow_plants.up : settings_.slow_plants.down) {
      const double price = price_[lane] + bid.price;
      offers_.push_back({.direction = direction, .mw = bid.mw, .price = price, .cost = price});
    }
  }
  for (const auto& party : zone_.parties) party->quote_flexibility(lane, offers_);
  for (BookOffer& offer : offers_) {
    if (!offer.is_in_ladder) continue;
    offer.mw *= settings_.ladder_share;
    if (offer.mw > 0) offer.price += outward(offer.direction) * forgone_.of(lane, offer.direction, offer.price);
  }
  std::erase_if(offers_, [](const BookOffer& offer) { return offer.mw <= 0; });
}

void IntradayBook::settle_brps(std::size_t lane) {
  const double day_ahead = zone_.day_ahead_price[lane];
  const std::size_t brps = steps_.size() / settings_.session.forecasts;
  for (std::size_t brp = 0; brp < brps; ++brp) purchase_mw_[lane] += session_.of_brp(brp).bought_mw;
  StandInTerms& stand_in = stand_ins_[lane];
  stand_in.open_round();
  for (std::size_t g = 0, brp = 0; g < groups_.size(); ++g) {
    BrpGroup& group = groups_[g].group;
    BookTrades& trades = group.book_trades();
    const double size_mw = group.settings().size_mw;
    for (std::size_t member = 0; member < group.cells().members; ++member) {
      const std::size_t cell = group.cells().at(member, lane);
      const Session::Account own = session_.of_brp(brp++);
      trades.positions[cell] = own.bought_mw / size_mw;
      trades.premiums_paid[cell] = (own.paid_per_hour - day_ahead * own.bought_mw) * zone_.hours;
      trades.marginal_premiums[cell] = own.marginal_price - day_ahead;
      groups_payments_[g][lane] += own.paid_per_hour * zone_.hours;
      volume_mw_[lane] += std::abs(own.bought_mw);
      const double unfilled_mw = std::abs(size_mw * group.chosen_positions()[cell] - own.bought_mw);
      unfilled_mw_[lane] += unfilled_mw > 1e-3 ? unfilled_mw : 0;
      stand_in.add(purchase_mw_[lane], own.bought_mw, own.marginal_price - price_[lane]);
    }
  }
  const IntradayTerms terms = stand_in.terms();
  impact_[lane] = terms.impact;
  half_spread_[lane] = terms.half_spread;
  for (const ForecastSteps& each : groups_) each.group.book_trades().impact[lane] = terms.impact;
}

void IntradayBook::settle_offers(std::size_t lane, std::size_t quotes) {
  for (std::size_t o = 0; o < offers_.size(); ++o) {
    const BookOffer& offer = offers_[o];
    const Session::Account own = session_.of_offer(o);
    if (own.bought_mw == 0 && own.paid_per_hour == 0) continue;
    const double revenue = -own.paid_per_hour * zone_.hours;
    const double mw = std::abs(own.bought_mw);
    if (offer.owner != nullptr) {
      offer.owner->settle_book_offer(lane, offer, mw, revenue);
    } else {
      to_others_[lane] += revenue;
      if (offer.is_in_ladder)
        zone_.ladder_sales.sold_mw[lane][static_cast<std::size_t>(offer.direction)][offer.source] = mw;
    }
    if (o >= quotes) continue;
    const double sold_mwh = -own.bought_mw * zone_.hours;
    cost_[lane] += sold_mwh * (offer.cost - zone_.day_ahead_price[lane]);
    surplus_[lane] += revenue - sold_mwh * offer.cost;
    from_ladder_mw_[lane] += offer.is_in_ladder ? mw : 0;
  }
  system_cost_[lane] += cost_[lane];
}

void IntradayBook::exchange(const StateExchange& state) {
  for (ForecastSteps& group : groups_) group.exchange(state);
  stand_ins_[state.lane()].exchange(state.within("book/stand_in"));
}

}  // namespace brpsim
