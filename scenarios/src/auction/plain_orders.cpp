#include "scenarios/src/auction/plain_orders.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "engine/parameters/spec.hpp"
#include "scenarios/src/auction/auction_keys.hpp"

namespace brpsim {
namespace {

enum class OrderKey { party, mw, price, node, period };
constexpr std::array<std::string_view, 5> key_names{"party", "mw", "price", "node", "period"};

bool is_plain(char letter) {
  return letter == '\n' || (letter >= ' ' && letter <= 'z' && letter != '"' && letter != '#' && letter != ';');
}

std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken(text.begin(), std::find(text.begin(), text.end(), separator));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

template <class Number>
bool read_whole(std::string_view cell, Number& number) {
  const std::from_chars_result result = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  return result.ec == std::errc() && result.ptr == cell.data() + cell.size();
}

bool read_cell(std::string_view cell, OrderKey key, PlainOrder& order) {
  if (cell.empty() || cell.front() == ' ' || cell.back() == ' ') return false;
  if (key == OrderKey::mw) return read_whole(cell, order.mw) && order.mw >= 0 && order.mw <= Spec::largest;
  if (key == OrderKey::price) return read_whole(cell, order.price) && std::abs(order.price) <= Spec::largest;
  if (key == OrderKey::period) return read_whole(cell, order.period) && order.period >= 1 && order.period <= 1'000'000;
  (key == OrderKey::party ? order.party : order.node) = cell;
  return true;
}

}  // namespace

std::optional<std::vector<PlainOrder>> read_plain_orders(std::string_view text, std::optional<double> fixed_price) {
  if (!std::ranges::all_of(text, [](char letter) { return is_plain(letter); })) return std::nullopt;
  std::vector<OrderKey> keys;
  const auto has = [&](OrderKey key) { return std::ranges::find(keys, key) != keys.end(); };
  for (std::string_view header = take_until(text, '\n'); !header.empty();) {
    const auto place = std::ranges::find(key_names, take_until(header, ',')) - key_names.begin();
    if (place == std::ssize(key_names) || has(static_cast<OrderKey>(place))) return std::nullopt;
    keys.push_back(static_cast<OrderKey>(place));
  }
  if (!has(OrderKey::party) || !has(OrderKey::mw) || has(OrderKey::price) == fixed_price.has_value())
    return std::nullopt;

  std::vector<PlainOrder> orders;
  orders.reserve(text.size() / 16);
  for (int line = 2; !text.empty(); ++line) {
    std::string_view row = take_until(text, '\n');
    PlainOrder order{{}, default_node, 0, fixed_price.value_or(0), 0, line};
    for (const OrderKey key : keys)
      if (!read_cell(take_until(row, ','), key, order)) return std::nullopt;
    if (!row.empty()) return std::nullopt;
    orders.push_back(order);
  }
  return orders;
}

}  // namespace brpsim
