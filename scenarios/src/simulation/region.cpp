#include "scenarios/src/simulation/region.hpp"

#include <algorithm>

#include "engine/simd/arrays.hpp"

namespace brpsim {
namespace {

// A zone's draws are its own, whatever its groups are called.
Batch batch_of(const std::string& zone, Batch batch) {
  const StreamKey key = stream_key(batch.seed, "zone/" + zone);
  batch.seed = std::uint64_t{key[0]} << 32U | key[1];
  return batch;
}

}  // namespace

std::vector<Quantity> region_quantities(const Model& model) {
  if (model.further_zones.empty()) return {};
  std::vector<Quantity> all;
  for (const Model& zone : model.further_zones) {
    for (Quantity quantity : quantities_of(zone)) {
      quantity.name += (quantity.group.empty() ? "" : ":" + quantity.group) + ":" + zone.zone;
      quantity.group.clear();
      all.push_back(std::move(quantity));
    }
  }
  all.push_back({"total_brp_cost", "money", "brp_cost of all zones"});
  all.push_back({"total_balancing_cost", "money", "balancing_cost of all zones"});
  all.push_back({"total_activated_mw", "MW", "Activated in all zones, upward and downward"});
  return all;
}

Region::Region(const Model& model, const Batch& batch, Zone& first)
    : model_(model),
      width_(batch.width()),
      first_row_(quantities_of(model).size() - region_quantities(model).size()),
      zones_{&first} {
  for (const Model& zone : model.further_zones) {
    const Batch own = batch_of(zone.zone, batch);
    zones_.push_back(&further_.emplace_back(zone, own, zone.shares_day_ahead ? batch : own));
    readings_.emplace_back(quantities_of(zone).size(), width_);
  }
  for (const BorderModel& border : model.borders) {
    capacities_.emplace_back(batch, "border/" + border.name, border.capacity_mw);
    borders_.push_back({border.from, border.to});
  }
  steps_.resize(zones_.size());
}

void Region::cooperate(std::int64_t round) {
  for (SeriesSource& capacity : capacities_) capacity.advance(round, model_.clock);
  const Cooperation cooperation = zones_.front()->market().rulebook().cooperation;
  for (std::size_t lane = 0; lane < width_; ++lane) {
    for (std::size_t b = 0; b < borders_.size(); ++b) borders_[b].mw = capacities_[b][lane];
    for (std::size_t step = 0; step < model_.steps; ++step) {
      for (std::size_t z = 0; z < zones_.size(); ++z) steps_[z] = zones_[z]->step_of(lane, step);
      const std::span<const Interchange> results = coupling_.clear(cooperation, steps_, borders_);
      for (std::size_t z = 0; z < zones_.size(); ++z) zones_[z]->set_interchange(lane, step, results[z]);
    }
  }
}

void Region::settle(std::int64_t round, Readings& readings) {
  using enum MarketRow;
  const std::size_t totals = readings.quantities() - 3;
  std::fill_n(readings[totals], 3 * width_, 0);
  const auto add_to_totals = [&](Readings& zone) {
    accumulate(readings[totals], zone[brp_cost], width_);
    accumulate(readings[totals + 1], zone[balancing_cost], width_);
    accumulate(readings[totals + 2], zone[up_mw], width_);
    accumulate(readings[totals + 2], zone[down_mw], width_);
  };
  add_to_totals(readings);
  for (std::size_t z = 0, row = first_row_; z < further_.size(); row += readings_[z++].quantities()) {
    further_[z].settle(round, readings_[z]);
    std::copy_n(readings_[z].row(0), readings_[z].quantities() * width_, readings[row]);
    add_to_totals(readings_[z]);
  }
}

void Region::exchange(const StateExchange& state) {
  for (std::size_t z = 0; z < further_.size(); ++z)
    further_[z].exchange(state.within("zones/" + model_.further_zones[z].zone));
  for (std::size_t b = 0; b < capacities_.size(); ++b)
    capacities_[b].exchange(state.within("borders/" + std::to_string(b)));
}

}  // namespace brpsim
