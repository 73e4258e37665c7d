#include "scenarios/src/markets/markets.hpp"

namespace brpsim {
namespace {

// With no series of its own, a zone follows the first zone's price.
class GivenPrice final : public Market {
 public:
  GivenPrice(Zone& zone, const std::optional<Series>& series) : Market(Stage::day_ahead), zone_(zone) {
    if (series) source_.emplace(zone.batch, "day_ahead", *series);
    for (std::size_t lane = 0; lane < zone.lanes; ++lane) price_[lane] = unfloored_[lane] = given(lane);
  }

  void clear() override {
    if (source_) source_->advance(zone_.round, zone_.clock);
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) publish(lane, given(lane));
  }

  void exchange(const StateExchange& state) override {
    if (!source_) return;
    source_->exchange(state.within("day_ahead"));
    // Release 0.1.0 did not save the last price, on which providers choose.
    if (state.is_restoring() && zone_.round >= 0)
      publish(state.lane(), source_->recall(zone_.round, zone_.clock, state.lane()));
  }

 private:
  [[nodiscard]] double given(std::size_t lane) const { return source_ ? (*source_)[lane] : first_zones_[lane]; }
  void publish(std::size_t lane, double price) {
    unfloored_[lane] = price;
    price_[lane] = zone_.balancing.rulebook().negative_prices ? price : std::max(price, 0.0);
  }

  Zone& zone_;
  std::optional<SeriesSource> source_;
  ByLane<double> price_ = zone_.signals.publish("day_ahead_price", stage);
  ByLane<double> unfloored_ = zone_.signals.publish("unfloored_price", stage);
  ByLane<const double> first_zones_ = zone_.first.signals.latest("unfloored_price");
};

}  // namespace

void add_given_price(ZoneBuilder& builder) {
  const Value* day_ahead = builder.keys.find("day_ahead");
  if (day_ahead == nullptr) {
    builder.zone.given_price = builder.model.zones.front().given_price;
    return builder.add<GivenPrice>(std::optional<Series>());
  }
  if (day_ahead->items.size() != 1)
    throw InputError(day_ahead->where,
                     "'day_ahead' needs one of 'price', 'auction' and 'forward': a zone has one day-ahead price",
                     "give one, such as price: 50");
  if (!day_ahead->has("price")) return;
  builder.zone.given_price = builder.series((*day_ahead)["price"], {Dimension::price, Role::day_ahead_price});
  builder.add<GivenPrice>(builder.zone.given_price);
}

}  // namespace brpsim
