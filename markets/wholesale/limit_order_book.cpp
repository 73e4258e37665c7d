#include "markets/wholesale/limit_order_book.hpp"

#include <algorithm>
#include <utility>

namespace brpsim {

std::int64_t LimitOrderBook::match(const Order& order, std::vector<Trade>& trades) {
  const Side other = order.side == buy ? sell : buy;
  std::vector<Level>& levels = levels_[other];
  std::int64_t left = order.volume;
  while (left > 0 && !levels.empty() && levels.back().rank >= rank_of(other, order.price)) {
    Level& level = levels.back();
    Resting& oldest = orders_[level.oldest];
    if (const std::int64_t volume = std::min(left, oldest.volume); volume > 0) {
      trades.push_back({.buyer = other == buy ? oldest.owner : order.owner,
                        .seller = other == buy ? order.owner : oldest.owner,
                        .price = rank_of(other, level.rank),
                        .volume = volume});
      left -= volume;
      oldest.volume -= volume;
      level.volume -= volume;
    }
    if (oldest.volume == 0) level.oldest = oldest.next;
    if (level.volume == 0) levels.pop_back();
  }
  return left;
}

LimitOrderBook::Id LimitOrderBook::submit(const Order& order, std::vector<Trade>& trades) {
  if (!is_open_) return no_order;
  const std::int64_t left = match(order, trades);
  if (left <= 0 || !order.rests) return no_order;
  const auto id = static_cast<Id>(orders_.size());
  const std::int64_t rank = rank_of(order.side, order.price);
  orders_.push_back({.volume = left, .rank = rank, .next = no_order, .owner = order.owner, .side = order.side});
  std::vector<Level>& levels = levels_[order.side];
  const auto level = std::ranges::lower_bound(levels, rank, {}, &Level::rank);
  if (level == levels.end() || level->rank != rank) {
    levels.insert(level, {.rank = rank, .volume = left, .oldest = id, .newest = id});
  } else {
    orders_[std::exchange(level->newest, id)].next = id;
    level->volume += left;
  }
  return id;
}

// The order stays in its queue, empty, until a match passes over it.
std::int64_t LimitOrderBook::cancel(Id id) {
  if (id >= orders_.size() || orders_[id].volume == 0) return 0;
  Resting& order = orders_[id];
  std::vector<Level>& levels = levels_[order.side];
  const auto level = std::ranges::lower_bound(levels, order.rank, {}, &Level::rank);
  level->volume -= order.volume;
  if (level->volume == 0) levels.erase(level);
  return std::exchange(order.volume, 0);
}

void LimitOrderBook::close_gate() {
  for (std::vector<Level>& levels : levels_) levels.clear();
  orders_.clear();
  is_open_ = false;
}

std::optional<std::int64_t> LimitOrderBook::best_price(Side side) const {
  if (levels_[side].empty()) return std::nullopt;
  return rank_of(side, levels_[side].back().rank);
}

std::int64_t LimitOrderBook::depth(Side side, std::int64_t price) const {
  std::int64_t volume = 0;
  for (auto level = levels_[side].rbegin(); level != levels_[side].rend() && level->rank >= rank_of(side, price);
       ++level)
    volume += level->volume;
  return volume;
}

}  // namespace brpsim
