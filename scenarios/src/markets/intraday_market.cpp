#include "agents/intraday/intraday_book.hpp"
#include "scenarios/src/markets/markets.hpp"

namespace brpsim {
namespace {

// The intraday price before the zone's own parties trade.
class IntradayIndex final : public Market {
 public:
  IntradayIndex(Zone& zone, const Series& series, bool is_offset)
      : Market(Stage::quotes), zone_(zone), source_(zone.batch, "intraday", series), is_offset_(is_offset) {}

  void clear() override {
    source_.advance(zone_.round, zone_.clock);
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane)
      price_[lane] = source_[lane] + (is_offset_ ? day_ahead_price_[lane] : 0);
  }

  void exchange(const StateExchange& state) override { source_.exchange(state.within("intraday")); }

 private:
  Zone& zone_;
  SeriesSource source_;
  bool is_offset_;
  ByLane<const double> day_ahead_price_ = zone_.signals.read("day_ahead_price", stage);
  ByLane<double> price_ = zone_.signals.publish("intraday_price", stage);
};

// A counterparty takes the other side of the BRPs' net purchase. Its marginal cost is the line that sets the price, so
// half of what the price moves is its cost, and half its gain.
class IntradayMarket final : public Market {
 public:
  IntradayMarket(Zone& zone, const IntradayTerms& terms) : Market(Stage::intraday), zone_(zone), terms_(terms) {
    zone.balancing.intraday_impact = terms.impact;
  }

  void clear() override {
    const double hours = zone_.hours;
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      const double mw = purchase_mw_[lane];
      const double price = logged_price_[lane] = price_[lane] += terms_.impact * mw;
      const double spreads = terms_.half_spread * volume_mw_[lane] * hours;
      const double effort = terms_.impact * mw * mw / 2 * hours;
      sales_[lane] = price * mw * hours + spreads;
      surplus_[lane] = (price - zone_.day_ahead_price[lane]) * mw * hours - effort;
      system_cost_[lane] += cost_[lane] = effort + spreads;
    }
  }

 private:
  Zone& zone_;
  const IntradayTerms& terms_;
  ByLane<double> price_ = zone_.signals.revise("intraday_price", stage);
  ByLane<double> sales_ = zone_.ledger.open({account::intraday, "system/intraday counterparty", "intraday energy"});
  ByLane<double> purchase_mw_ = zone_.total("intraday_purchase_mw");
  ByLane<double> volume_mw_ = zone_.total("intraday_volume_mw");
  ByLane<double> system_cost_ = zone_.total("system_cost");
  ByLane<double> logged_price_ = zone_.metric("intraday_price");
  ByLane<double> cost_ = zone_.metric("intraday_cost");
  ByLane<double> surplus_ = zone_.metric("intraday_surplus");
};

void add_book(ZoneBuilder& builder, const Value& keys) {
  const Value& design = builder.zone.design;
  const std::string& index = keys["index"].text;
  using Figures = Session::Figures;
  BookSettings settings{.session = {.forecasts = static_cast<std::size_t>(keys["forecasts"].integer()),
                                    .open_seconds = keys["open_for"].number,
                                    .gate_seconds = design.number_or("gate_closure", keys["gate"].number),
                                    .margin = keys["margin"].number},
                        .index = index == "id1"   ? &Figures::id1
                                 : index == "id3" ? &Figures::id3
                                                  : &Figures::index,
                        .ladder_share = keys["ladder_share"].number,
                        .slow_plants = {}};
  if (settings.session.open_seconds + settings.session.gate_seconds > 7 * 86400)
    throw InputError(keys.where, "the book would open more than a week before delivery",
                     "shorten 'open_for' or 'gate'");
  for (const Value& plant : keys.items_of("up"))
    settings.slow_plants.up.push_back({plant["mw"].number, plant["price"].number});
  for (const Value& plant : keys.items_of("down"))
    settings.slow_plants.down.push_back({plant["mw"].number, plant["price"].number});
  builder.metric({"intraday_id1", "money/MWh", "Mean price of the trades in the last hour before delivery", true});
  builder.metric({"intraday_id3", "money/MWh", "The same for the last three hours", true});
  builder.metric({"book_volume_mw", "MW", "All trades in the book, each counted once", true});
  builder.metric({"book_spread", "money/MWh", "The best offer less the best bid, when a forecast comes", true});
  builder.metric({"book_depth_mw", "MW", "Quoted within 10 of the mid price, each way"});
  builder.metric({"book_from_ladder_mw", "MW", "Sold in the book, and so missing from the ladder", true});
  builder.metric({"book_unfilled_mw", "MW", "Positions that found nobody to trade with"});
  builder.metric({"book_impact", "money/MWh per MW", "The `impact` of an `intraday.market` that would stand in"});
  builder.metric({"book_half_spread", "money/MWh", "Its `half_spread`"});
  builder.add<IntradayBook>(std::move(settings));
}

}  // namespace

const Value* intraday_book_of(const Value& zone_keys) {
  return zone_keys.has("intraday") ? zone_keys["intraday"].find("book") : nullptr;
}

std::optional<IntradayTerms> intraday_terms(const Value& zone_keys) {
  const Value* market = zone_keys.has("intraday") ? zone_keys["intraday"].find("market") : nullptr;
  if (market == nullptr) return std::nullopt;
  return IntradayTerms{.impact = (*market)["impact"].number, .half_spread = (*market)["half_spread"].number};
}

void add_intraday_market(ZoneBuilder& builder) {
  const Value* keys = builder.keys.find("intraday");
  const Value* book = intraday_book_of(builder.keys);
  if (book != nullptr && keys->has("market"))
    throw InputError(book->where, "a zone has one intraday market, and this has a 'book' and a 'market'", "remove one");
  if (keys != nullptr && !keys->has("price") && !keys->has("market") && book == nullptr)
    throw InputError(keys->where, "'intraday' has neither a 'price' nor a 'market' nor a 'book'",
                     "add, for example, market: {impact: 0.1}");
  if (keys != nullptr && keys->has("price")) {
    builder.add<IntradayIndex>(builder.series((*keys)["price"], {Dimension::price}),
                               (*keys)["relative_to_day_ahead"].flag());
  } else {
    builder.add<IntradayIndex>(Series(), true);
  }
  const std::optional<IntradayTerms> terms = intraday_terms(builder.keys);
  if (!terms && book == nullptr) return;
  builder.metric({"intraday_price", "money/MWh", "Intraday price, after the BRPs have traded", true});
  builder.metric({"intraday_purchase_mw", "MW", "The BRPs' net purchase in the intraday market", true});
  builder.metric({"intraday_volume_mw", "MW", "Their purchases and sales added up"});
  builder.metric({"intraday_cost", "money", "The part of system_cost that intraday trade causes"});
  builder.metric({"intraday_surplus", "money", "What the intraday counterparty gains"});
  if (terms) builder.add<IntradayMarket>(*terms);
  if (book != nullptr) add_book(builder, *book);
}

}  // namespace brpsim
