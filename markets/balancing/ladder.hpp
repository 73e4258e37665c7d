#pragma once

#include <span>
#include <vector>

#include "markets/balancing/bid.hpp"

namespace brpsim {

// Volumes that differ by no more than this are equal.
inline constexpr double volume_tolerance_mw = 1e-9;

enum class Direction { up, down };

// The sign of a direction's energy, and of the way in which its prices get dearer for the operator.
inline double outward(Direction direction) { return direction == Direction::up ? 1 : -1; }

// Ties are ordered by volume, so that even the rounding of their sum is the same for any listing.
struct InMeritOrder {
  double sign;  // outward

  bool operator()(const Bid& a, const Bid& b) const {
    return a.price == b.price ? a.mw < b.mw : sign * a.price < sign * b.price;
  }
};

struct Activation {
  double mw = 0;
  double unserved_mw = 0;
  double last_price = 0;  // of the last activated bid; 0 if none was
  double bid_value = 0;   // the activated MW, each at its own bid's price
};

// The bids of one direction in the order that they are activated: up from the cheapest, down from the dearest.
class MeritOrder {
 public:
  // Bids at one price form one step, so the order in which they were listed cannot matter.
  struct Step {
    double price = 0;
    double from_mw = 0;
    double to_mw = 0;
    double value_before = 0;
  };

  MeritOrder() = default;
  MeritOrder(std::vector<Bid> bids, Direction direction) { assign(bids, direction); }

  // Keeps its memory, and leaves both lists in their order of activation.
  void assign(std::vector<Bid>& bids, Direction direction, std::span<LikeBids> like = {});

  [[nodiscard]] Activation activate(double need_mw) const { return activate(last_step_used(need_mw), need_mw); }
  // Its two halves. The step is null if there are no bids.
  [[nodiscard]] const Step* last_step_used(double need_mw) const;
  static Activation activate(const Step* last_used, double need_mw);

  // The step that a need ends on; null beyond the last.
  [[nodiscard]] const Step* step_at(double need_mw) const;
  // One for each step.
  [[nodiscard]] std::vector<Bid> bids() const;
  void list_bids(std::vector<Bid>& bids) const;
  [[nodiscard]] bool empty() const { return steps_.empty(); }
  [[nodiscard]] double capacity_mw() const { return empty() ? 0 : steps_.back().to_mw; }
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }

 private:
  std::vector<Step> steps_;
};

class Ladder {
 public:
  Ladder() = default;
  explicit Ladder(Bids bids) { assign(bids); }

  void assign(Bids& bids) {
    sides_[0].assign(bids.up, Direction::up, bids.like[0]);
    sides_[1].assign(bids.down, Direction::down, bids.like[1]);
  }

  [[nodiscard]] const MeritOrder& side(Direction direction) const { return sides_[static_cast<int>(direction)]; }
  [[nodiscard]] const MeritOrder& up() const { return side(Direction::up); }
  [[nodiscard]] const MeritOrder& down() const { return side(Direction::down); }

 private:
  MeritOrder sides_[2];
};

inline const MeritOrder::Step* MeritOrder::last_step_used(double need_mw) const {
  if (empty()) return nullptr;
  // A binary search without branches: which way it goes is as good as random, and a wrong guess is dear.
  const double reach = need_mw - volume_tolerance_mw;
  const Step* step = steps_.data();
  for (std::size_t count = steps_.size(); count > 1; count -= count / 2) {
    step += static_cast<std::size_t>(step[count / 2 - 1].to_mw < reach) * (count / 2);
  }
  return step;
}

inline Activation MeritOrder::activate(const Step* last_used, double need_mw) {
  if (need_mw <= volume_tolerance_mw) return {};
  if (last_used == nullptr) return {0, need_mw, 0, 0};
  const double mw = last_used->to_mw < need_mw - volume_tolerance_mw ? last_used->to_mw : need_mw;
  return {mw, need_mw - mw, last_used->price, last_used->value_before + (mw - last_used->from_mw) * last_used->price};
}

}  // namespace brpsim
