#include "agents/intraday/session.hpp"

#include <cmath>

namespace brpsim {
namespace {

constexpr double ticks_in_a_price = 100;
constexpr double lots_in_a_mw = 1000;
constexpr std::int64_t any_price = 1LL << 60U;

std::int64_t in_ticks(double price) { return std::llround(std::clamp(price, -1e12, 1e12) * ticks_in_a_price); }
std::int64_t in_lots(double mw) { return std::llround(std::clamp(mw, -1e9, 1e9) * lots_in_a_mw); }
// Rounded down, so that nobody sells more than it has.
std::int64_t whole_lots(double mw) { return in_lots(mw - 0.4999 / lots_in_a_mw); }

}  // namespace

Session::Account Session::account_of(const Trader& trader) {
  return {.bought_mw = static_cast<double>(trader.bought) / lots_in_a_mw,
          .paid_per_hour = trader.paid / (lots_in_a_mw * ticks_in_a_price),
          .marginal_price = static_cast<double>(trader.last_price) / ticks_in_a_price};
}

void Session::trade(double opening_price, std::vector<BookOffer>& offers, std::span<const Step> steps,
                    const LateOrders& late_orders) {
  quotes_ = offers;
  steps_ = steps;
  brps_ = steps.size() / rules_.forecasts;
  traders_.assign(brps_ + offers.size(), {});
  mid_price_ = in_ticks(opening_price);
  two_sided_stretches_ = 0;
  turnover_ = {};
  figures_ = {.index = opening_price};
  const auto length =
      std::max<Calendar::Time>(std::llround(1000 * rules_.open_seconds / static_cast<double>(rules_.forecasts)), 2);
  Calendar::Time now = delivery_ + 1;
  delivery_ = now + length * static_cast<Calendar::Time>(rules_.forecasts) + std::llround(1000 * rules_.gate_seconds);
  book_.open();
  for (forecast_ = 0; forecast_ < rules_.forecasts; ++forecast_) {
    schedule_stretch(now, length);
    calendar_.run_until(now += length);
  }
  read_mid_price();
  const std::size_t first_late = offers.size();
  late_orders(static_cast<double>(mid_price_) / ticks_in_a_price);
  traders_.resize(brps_ + offers.size());
  for (std::size_t late = first_late; late < offers.size(); ++late) {
    submit({.side = offers[late].direction == Direction::up ? Book::sell : Book::buy,
            .price = in_ticks(offers[late].price),
            .volume = in_lots(offers[late].mw),
            .owner = static_cast<std::uint32_t>(brps_ + late),
            .rests = false},
           now - 1);
  }
  book_.close_gate();
  sum_up();
}

void Session::schedule_stretch(Calendar::Time start, Calendar::Time length) {
  enum Turn { quotes_turn, brps_turn };
  calendar_.schedule(start, quotes_turn, [this](Calendar::Time now) { renew_quotes(now); });
  const Calendar::Time half = length / 2;
  for (std::uint32_t brp = 0; brp < brps_; ++brp) {
    const auto delay =
        static_cast<Calendar::Time>(steps_[brp * rules_.forecasts + forecast_].arrival * static_cast<double>(half));
    calendar_.schedule(start + delay, brps_turn, [this, brp](Calendar::Time now) { post(brp, now); });
    calendar_.schedule(start + half + delay, brps_turn, [this, brp](Calendar::Time now) { take(brp, now); });
  }
}

LimitOrderBook::Id Session::submit(const Book::Order& order, Calendar::Time now) {
  trades_.clear();
  const Book::Id id = book_.submit(order, trades_);
  constexpr Calendar::Time hour = 3'600'000;
  const std::size_t indices = delivery_ - now <= hour ? 3 : delivery_ - now <= 3 * hour ? 2 : 1;
  for (const Book::Trade& trade : trades_) {
    const double value = static_cast<double>(trade.price) * static_cast<double>(trade.volume);
    for (const auto& [owner, sign] : {std::pair(trade.buyer, 1), std::pair(trade.seller, -1)}) {
      Trader& trader = traders_[owner];
      trader.bought += sign * trade.volume;
      trader.paid += sign * value;
      trader.last_price = trade.price;
      trader.has_traded = true;
    }
    for (Turnover& turnover : std::span(turnover_).first(indices)) {
      turnover.lots += static_cast<double>(trade.volume);
      turnover.value += value;
    }
  }
  return id;
}

// A plant offers what it has left, and offers to undo what it has traded.
void Session::renew_quotes(Calendar::Time now) {
  const std::int64_t margin = std::max<std::int64_t>(in_ticks(rules_.margin), 1);
  for (std::size_t q = 0; q < quotes_.size(); ++q) {
    const auto owner = static_cast<std::uint32_t>(brps_ + q);
    Trader& plant = traders_[owner];
    if (!std::exchange(plant.has_traded, false)) continue;
    for (const Book::Id id : plant.resting) book_.cancel(id);
    const std::int64_t price = in_ticks(quotes_[q].price);
    const std::int64_t lots = whole_lots(quotes_[q].mw);
    const std::int64_t most_bought = quotes_[q].direction == Direction::down ? lots : 0;
    const std::int64_t for_sale = lots - most_bought + plant.bought;
    const std::int64_t wanted = most_bought - plant.bought;
    plant.resting = {submit({.side = Book::sell, .price = price + margin, .volume = for_sale, .owner = owner}, now),
                     submit({.side = Book::buy, .price = price - margin, .volume = wanted, .owner = owner}, now)};
  }
  read_mid_price();
  constexpr auto near = static_cast<std::int64_t>(10 * ticks_in_a_price);
  figures_.depth_mw +=
      static_cast<double>(book_.depth(Book::buy, mid_price_ - near) + book_.depth(Book::sell, mid_price_ + near));
  const auto bid = book_.best_price(Book::buy);
  const auto ask = book_.best_price(Book::sell);
  if (!bid || !ask) return;
  figures_.spread += static_cast<double>(*ask - *bid);
  ++two_sided_stretches_;
}

// With one side empty, the price stays where it was, as far as the other side lets it.
void Session::read_mid_price() {
  const auto bid = book_.best_price(Book::buy);
  const auto ask = book_.best_price(Book::sell);
  mid_price_ =
      bid && ask ? (*bid + *ask) / 2 : std::clamp(mid_price_, bid.value_or(-any_price), ask.value_or(any_price));
}

void Session::post(std::uint32_t brp, Calendar::Time now) {
  Trader& trader = traders_[brp];
  const std::int64_t lacking = in_lots(steps_[brp * rules_.forecasts + forecast_].wanted_mw) - trader.bought;
  trader.last_price = mid_price_;
  trader.resting[0] = submit(
      {.side = lacking > 0 ? Book::buy : Book::sell, .price = mid_price_, .volume = std::abs(lacking), .owner = brp},
      now);
}

void Session::take(std::uint32_t brp, Calendar::Time now) {
  Trader& trader = traders_[brp];
  book_.cancel(trader.resting[0]);
  const Step& step = steps_[brp * rules_.forecasts + forecast_];
  const std::int64_t lacking = in_lots(step.wanted_mw) - trader.bought;
  submit({.side = lacking > 0 ? Book::buy : Book::sell,
          .price = lacking > 0 ? any_price : -any_price,
          .volume = std::abs(lacking) - in_lots(step.doubt_mw),
          .owner = brp,
          .rests = false},
         now);
}

// An index without trades falls back on the next wider one.
void Session::sum_up() {
  const auto mean_price = [&](std::size_t index, double otherwise) {
    return turnover_[index].lots > 0 ? turnover_[index].value / turnover_[index].lots / ticks_in_a_price : otherwise;
  };
  figures_.index = mean_price(0, figures_.index);
  figures_.id3 = mean_price(1, figures_.index);
  figures_.id1 = mean_price(2, figures_.id3);
  figures_.volume_mw = turnover_[0].lots / lots_in_a_mw;
  figures_.spread /= ticks_in_a_price * std::max(two_sided_stretches_, 1.0);
  figures_.depth_mw /= 2 * lots_in_a_mw * static_cast<double>(rules_.forecasts);
}

}  // namespace brpsim
