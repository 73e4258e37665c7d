// Zones that balance together, one step at a time. Netting lets a surplus cancel a shortage elsewhere. A common merit
// order then moves what is left to the cheapest bids, without activating any against each other. Both stay within the
// borders' capacity, on any path.
#pragma once

#include "markets/balancing/period.hpp"

namespace brpsim {

enum class Cooperation { apart, netting, common_merit_order };

struct BorderCapacity {
  std::size_t from = 0;
  std::size_t to = 0;
  double mw = 0;
};

struct ZoneStep {
  double imbalance_mw = 0;
  double day_ahead_price = 0;
  const Ladder* ladder = nullptr;
  double bid_offset = 0;
  Remuneration remuneration = Remuneration::marginal;
};

class Coupling {
 public:
  // One result per zone, valid until the next call.
  std::span<const Interchange> clear(Cooperation cooperation, std::span<const ZoneStep> zones,
                                     std::span<const BorderCapacity> borders);

 private:
  // The most that one zone could still take over from another at one price, and what each MWh would save.
  struct Handover {
    std::size_t helper = 0;
    std::size_t helped = 0;
    double mw = 0;
    double saving = 0;
  };

  double& room_mw(std::size_t from, std::size_t to) { return room_mw_[from * zones_.size() + to]; }
  [[nodiscard]] double left_mw(std::size_t zone) const;
  [[nodiscard]] double need_mw(std::size_t zone, Direction direction) const;
  bool find_path(std::size_t from, std::size_t to);
  double send(std::size_t from, std::size_t to, double most_mw);
  void net(double share_of_surplus, double share_of_shortage);
  void pay_for_netting();
  [[nodiscard]] Handover handover(std::size_t helper, std::size_t helped, Direction direction) const;
  void share(Direction direction);
  void set_area_price(std::size_t zone, Direction direction);
  void pay_for_sharing(Direction direction);

  std::span<const ZoneStep> zones_;
  std::vector<Interchange> results_;
  std::vector<double> room_mw_;
  std::vector<double> shared_before_mw_;
  std::vector<std::size_t> reached_from_;
  std::vector<std::size_t> queue_;
};

}  // namespace brpsim
