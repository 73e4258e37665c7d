// What generators and providers do between the day-ahead auction and the ladder: redispatch and the intraday book.
#include "agents/wholesale/suppliers.hpp"

namespace brpsim {
namespace {

// A quote's source is its member's number, times two, and one more if the volume is in the ladder.
std::size_t source_of(std::size_t member, bool is_in_ladder) { return 2 * member + (is_in_ladder ? 1 : 0); }

}  // namespace

Suppliers::Plant Suppliers::plant(std::size_t member, std::size_t lane) const {
  const SupplierSettings& group = members_[member].group->settings;
  const Lane& now = lanes_[lane];
  return {.settings = group,
          .output_mw = now.output_mw[member],
          .most_mw = std::max(group.day_ahead_mw - now.held_mw[member][0], 0.0)};
}

Bid Suppliers::ladder_bid(std::size_t member, std::size_t lane, Direction direction) const {
  const auto side = static_cast<std::size_t>(direction);
  const double offset = ladder_offset(lane);
  return {lanes_[lane].offered_mw(member, side), ladder_price(members_[member], lane, side, offset) + offset};
}

void Suppliers::withhold(std::size_t member, std::size_t lane, Direction direction, double mw) {
  lanes_[lane].withheld_mw[member][static_cast<std::size_t>(direction)] += mw;
  has_withheld_ = true;
}

void Suppliers::redispatch(std::size_t member, std::size_t lane, double mw, double payment, double price_at_node) {
  const Member& own = members_[member];
  const double cost = mw * zone_.hours * own.group->settings.cost[0];
  lanes_[lane].output_mw[member] += mw;
  lanes_[lane].redispatch_price[member] = price_at_node;
  own.group->bidders.earn(own.cell(lane), payment - cost);
  book_sale(own, lane, network, payment, cost);
}

void Suppliers::quote_flexibility(std::size_t lane, std::vector<BookOffer>& offers) {
  for (std::size_t m = 0; m < members_.size(); ++m) {
    const Plant own = plant(m, lane);
    for (const Direction direction : {Direction::up, Direction::down}) {
      BookOffer offer{.direction = direction, .owner = this, .source = source_of(m, false)};
      if (own.settings.is_generator && own.settings.trades_intraday) {
        offer.mw = direction == Direction::up ? own.most_mw - own.output_mw : own.output_mw;
        offer.cost = own.settings.cost[0];
        offer.price = offer.cost + outward(direction) * std::max(members_[m].markup(lane), 0.0);
      } else if (!own.settings.is_generator && !sells_reserve_) {
        const Bid bid = ladder_bid(m, lane, direction);
        offer.mw = bid.mw;
        offer.price = bid.price;
        offer.cost = cost_of(own.settings, static_cast<std::size_t>(direction), ladder_offset(lane));
        offer.is_in_ladder = true;
        offer.source = source_of(m, true);
      }
      offers.push_back(offer);
    }
  }
}

void Suppliers::settle_book_offer(std::size_t lane, const BookOffer& offer, double mw, double revenue) {
  const Member& member = members_[offer.source / 2];
  const double cost = outward(offer.direction) * mw * zone_.hours * offer.cost;
  member.group->bidders.earn(member.cell(lane), revenue - cost);
  book_sale(member, lane, intraday, revenue, cost);
  if (offer.is_in_ladder) withhold(offer.source / 2, lane, offer.direction, mw);
}

}  // namespace brpsim
