#include "markets/balancing/coupling.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

// Stands for the price of a need that no bid covers: beyond any bid's, yet small enough to tell helpers' prices apart.
constexpr double unserved_price = 1e13;

}  // namespace

std::span<const Interchange> Coupling::clear(Cooperation cooperation, std::span<const ZoneStep> zones,
                                             std::span<const BorderCapacity> borders) {
  zones_ = zones;
  results_.assign(zones.size(), {});
  if (cooperation == Cooperation::apart) return results_;
  room_mw_.assign(zones.size() * zones.size(), 0);
  for (const BorderCapacity& border : borders) room_mw(border.from, border.to) += std::max(border.mw, 0.0);

  double surplus_mw = 0;
  double shortage_mw = 0;
  for (const ZoneStep& zone : zones) (zone.imbalance_mw > 0 ? surplus_mw : shortage_mw) += std::abs(zone.imbalance_mw);
  if (const double both_mw = std::min(surplus_mw, shortage_mw); both_mw > volume_tolerance_mw) {
    // Pro rata where the borders allow it, and then whatever else fits.
    net(both_mw / surplus_mw, both_mw / shortage_mw);
    net(1, 1);
    pay_for_netting();
  }
  if (cooperation == Cooperation::netting) return results_;
  for (const Direction direction : {Direction::up, Direction::down}) {
    shared_before_mw_.clear();
    for (const Interchange& result : results_) shared_before_mw_.push_back(result.shared_mw);
    share(direction);
    for (std::size_t zone = 0; zone < zones.size(); ++zone) set_area_price(zone, direction);
    pay_for_sharing(direction);
  }
  return results_;
}

double Coupling::left_mw(std::size_t zone) const {
  return zones_[zone].imbalance_mw + results_[zone].netted_mw + results_[zone].shared_mw;
}

double Coupling::need_mw(std::size_t zone, Direction direction) const { return -outward(direction) * left_mw(zone); }

bool Coupling::find_path(std::size_t from, std::size_t to) {
  const std::size_t unreached = zones_.size();
  reached_from_.assign(zones_.size(), unreached);
  reached_from_[from] = from;
  queue_.assign(1, from);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    for (std::size_t zone = 0; zone < zones_.size(); ++zone) {
      if (reached_from_[zone] != unreached || room_mw(queue_[next], zone) <= volume_tolerance_mw) continue;
      reached_from_[zone] = queue_[next];
      queue_.push_back(zone);
    }
  }
  return reached_from_[to] != unreached;
}

double Coupling::send(std::size_t from, std::size_t to, double most_mw) {
  double sent_mw = 0;
  while (most_mw - sent_mw > volume_tolerance_mw && find_path(from, to)) {
    double mw = most_mw - sent_mw;
    for (std::size_t zone = to; zone != from; zone = reached_from_[zone])
      mw = std::min(mw, room_mw(reached_from_[zone], zone));
    for (std::size_t zone = to; zone != from; zone = reached_from_[zone]) {
      room_mw(reached_from_[zone], zone) -= mw;
      room_mw(zone, reached_from_[zone]) += mw;
    }
    sent_mw += mw;
  }
  return sent_mw;
}

void Coupling::net(double share_of_surplus, double share_of_shortage) {
  for (bool moved = true; moved;) {
    moved = false;
    for (std::size_t from = 0; from < zones_.size(); ++from) {
      for (std::size_t to = 0; to < zones_.size(); ++to) {
        if (zones_[from].imbalance_mw <= 0 || zones_[to].imbalance_mw >= 0) continue;
        const double mw = send(from, to,
                               std::min(share_of_surplus * zones_[from].imbalance_mw + results_[from].netted_mw,
                                        -share_of_shortage * zones_[to].imbalance_mw - results_[to].netted_mw));
        results_[from].netted_mw -= mw;
        results_[to].netted_mw += mw;
        moved |= mw > 0;
      }
    }
  }
}

void Coupling::pay_for_netting() {
  double mw = 0;
  double value = 0;
  for (std::size_t zone = 0; zone < zones_.size(); ++zone) {
    mw += std::abs(results_[zone].netted_mw);
    value += std::abs(results_[zone].netted_mw) * zones_[zone].day_ahead_price;
  }
  for (Interchange& result : results_) result.payment_per_hour += mw > 0 ? result.netted_mw * value / mw : 0;
}

Coupling::Handover Coupling::handover(std::size_t helper, std::size_t helped, Direction direction) const {
  const double used_mw = need_mw(helper, direction);
  const double wanted_mw = need_mw(helped, direction);
  if (helper == helped || used_mw < -volume_tolerance_mw || wanted_mw <= volume_tolerance_mw) return {};
  const MeritOrder::Step* next = zones_[helper].ladder->side(direction).step_at(used_mw + 2 * volume_tolerance_mw);
  if (next == nullptr) return {};
  const MeritOrder& order = zones_[helped].ladder->side(direction);
  const MeritOrder::Step* last = order.step_at(wanted_mw);
  const double spared =
      last != nullptr ? outward(direction) * (last->price + zones_[helped].bid_offset) : unserved_price;
  return {helper, helped,
          std::min(next->to_mw - used_mw, wanted_mw - (last != nullptr ? last->from_mw : order.capacity_mw())),
          spared - outward(direction) * (next->price + zones_[helper].bid_offset)};
}

// Costs are convex, so there is no cheaper activation once no handover saves anything.
void Coupling::share(Direction direction) {
  const auto ends = [direction](const Handover& move) {
    return direction == Direction::up ? std::pair(move.helper, move.helped) : std::pair(move.helped, move.helper);
  };
  for (double moved_mw = 1; moved_mw > 0;) {
    Handover best{0, 0, 0, 1e-9};
    for (std::size_t helper = 0; helper < zones_.size(); ++helper) {
      for (std::size_t helped = 0; helped < zones_.size(); ++helped) {
        const Handover move = handover(helper, helped, direction);
        if (move.saving > best.saving && find_path(ends(move).first, ends(move).second)) best = move;
      }
    }
    const auto [from, to] = ends(best);
    moved_mw = send(from, to, best.mw);
    results_[from].shared_mw -= moved_mw;
    results_[to].shared_mw += moved_mw;
  }
}

void Coupling::set_area_price(std::size_t zone, Direction direction) {
  double mw = 0;
  double value = 0;
  double furthest = -unserved_price;
  for (std::size_t other = 0; other < zones_.size(); ++other) {
    const Activation activation = zones_[other].ladder->side(direction).activate(need_mw(other, direction));
    if (activation.mw == 0 || !find_path(zone, other) || !find_path(other, zone)) continue;
    mw += activation.mw;
    value += activation.bid_value + activation.mw * zones_[other].bid_offset;
    furthest = std::max(furthest, outward(direction) * (activation.last_price + zones_[other].bid_offset));
  }
  if (mw > 0) results_[zone].area = {direction, outward(direction) * furthest, value / mw};
}

// Those who were helped pay the mean of what the helpers' energy is worth where it was activated.
void Coupling::pay_for_sharing(Direction direction) {
  const auto received_mw = [&](std::size_t zone) {
    return outward(direction) * (results_[zone].shared_mw - shared_before_mw_[zone]);
  };
  double mw = 0;
  double value = 0;
  for (std::size_t zone = 0; zone < zones_.size(); ++zone) {
    const std::optional<AreaPrice>& area = results_[zone].area;
    if (received_mw(zone) >= -volume_tolerance_mw || !area) continue;
    const double worth =
        -received_mw(zone) * (zones_[zone].remuneration == Remuneration::marginal ? area->marginal : area->average);
    mw -= received_mw(zone);
    value += worth;
    results_[zone].payment_per_hour -= outward(direction) * worth;
  }
  for (std::size_t zone = 0; zone < zones_.size() && mw > 0; ++zone) {
    if (received_mw(zone) <= volume_tolerance_mw) continue;
    results_[zone].payment_per_hour += outward(direction) * received_mw(zone) * value / mw;
    if (!results_[zone].area) results_[zone].area = {direction, value / mw, value / mw};
  }
}

}  // namespace brpsim
