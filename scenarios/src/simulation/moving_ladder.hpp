#pragma once

#include "scenarios/src/model/model.hpp"

namespace brpsim {

// The bids of `balancing` under its `moves`, in each lane.
class MovingLadder {
 public:
  // Both must outlive it.
  MovingLadder(const Zone& zone, const Balancing& balancing);

  // Call once for each round, after the day-ahead price is known.
  void move();
  [[nodiscard]] std::span<const Ladder> ladders() const { return ladders_; }

  void exchange(const StateExchange& state);

 private:
  struct Side {
    Side(const Batch& batch, const std::string& name, const LadderMoves::Side& moves)
        : scale(batch, "moves/" + name + "_scale", moves.scale),
          shift(batch, "moves/" + name + "_shift", moves.shift) {}

    SeriesSource scale;
    SeriesSource shift;
  };

  const Zone& zone_;
  const Balancing& balancing_;
  Side up_;
  Side down_;
  Bids bids_;
  std::vector<Ladder> ladders_;
};

}  // namespace brpsim
