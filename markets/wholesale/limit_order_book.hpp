// A continuous market for one product. Prices are whole ticks and volumes whole lots, so nothing is lost to rounding.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace brpsim {

// An order trades at once with the best resting ones, at their prices, and among equal prices with the oldest.
class LimitOrderBook {
 public:
  enum Side : std::uint8_t { buy, sell };
  using Id = std::uint32_t;
  static constexpr Id no_order = UINT32_MAX;

  struct Order {
    Side side = buy;
    std::int64_t price = 0;
    std::int64_t volume = 0;
    std::uint32_t owner = 0;
    bool rests = true;  // otherwise what cannot trade at once is dropped
  };
  struct Trade {
    std::uint32_t buyer = 0;
    std::uint32_t seller = 0;
    std::int64_t price = 0;
    std::int64_t volume = 0;

    bool operator==(const Trade&) const = default;
  };

  // Appends its trades. Returns `no_order` if nothing of it rests.
  Id submit(const Order& order, std::vector<Trade>& trades);
  // Returns the volume that was still open.
  std::int64_t cancel(Id id);
  // Drops all that rests, and turns away every order until `open`. Earlier ids are then void.
  void close_gate();
  void open() { is_open_ = true; }

  [[nodiscard]] std::optional<std::int64_t> best_price(Side side) const;
  // The resting volume at this price or a better one.
  [[nodiscard]] std::int64_t depth(Side side, std::int64_t price) const;

 private:
  // A rank is a price with its sign such that higher is better for the other side.
  static std::int64_t rank_of(Side side, std::int64_t price) { return side == buy ? price : -price; }

  struct Resting {
    std::int64_t volume;  // 0 once it is filled or cancelled
    std::int64_t rank;
    Id next;
    std::uint32_t owner;
    Side side;
  };
  struct Level {
    std::int64_t rank;
    std::int64_t volume;
    Id oldest;
    Id newest;
  };

  // Returns the volume that is left.
  std::int64_t match(const Order& order, std::vector<Trade>& trades);

  std::array<std::vector<Level>, 2> levels_;  // the best last, where most changes are
  std::vector<Resting> orders_;
  bool is_open_ = true;
};

}  // namespace brpsim
