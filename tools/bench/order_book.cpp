// Prints how many orders a second the limit order book handles. A third of them are cancellations.
#include <chrono>
#include <cstdio>
#include <random>

#include "markets/wholesale/limit_order_book.hpp"

int main() {
  using Book = brpsim::LimitOrderBook;
  constexpr std::size_t count = 10'000'000;
  constexpr std::size_t remembered = 4096;
  std::mt19937 draw(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to meet the same orders
  std::normal_distribution<double> from_mid(100, 150);
  std::vector<Book::Order> orders(count);
  for (Book::Order& order : orders) {
    const bool buys = draw() % 2 == 0;
    order = {.side = buys ? Book::buy : Book::sell,
             .price = 5000 + static_cast<std::int64_t>(from_mid(draw)) * (buys ? -1 : 1),
             .volume = static_cast<std::int64_t>(1 + draw() % 200),
             .owner = static_cast<std::uint32_t>(draw() % remembered)};
  }
  Book book;
  std::vector<Book::Id> ids(remembered, Book::no_order);
  std::vector<Book::Trade> trades;
  std::size_t traded = 0;
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t at = 0; at < count; ++at) {
    if (at % 3 == 2) {
      book.cancel(ids[orders[at].owner]);
    } else {
      trades.clear();
      ids[orders[at].owner] = book.submit(orders[at], trades);
      traded += trades.size();
    }
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("{\"orders_per_s\": %.0f, \"trades\": %zu}\n", count / seconds.count(), traded);
}
