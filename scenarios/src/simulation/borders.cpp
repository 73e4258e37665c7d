#include "scenarios/src/simulation/borders.hpp"

#include "engine/simd/arrays.hpp"
#include "scenarios/src/model/quantities.hpp"

namespace brpsim {

Borders::Borders(const Model& model, const Batch& batch, std::deque<SystemOperator>& operators, LaneTable& readings)
    : operators_(operators), steps_(operators.size()) {
  for (const BorderModel& border : model.borders) {
    capacities_.emplace_back(batch, "border/" + border.name, border.capacity_mw);
    borders_.push_back({border.from, border.to});
  }
  const auto add_sum = [&](const std::string& total, const std::vector<std::string>& metrics) {
    Sum& sum = sums_.emplace_back(Sum{readings[row_of(model, total)], {}});
    for (const SystemOperator& each : operators) {
      for (const std::string& metric : metrics) sum.terms.emplace_back(each.zone.metric(metric));
    }
  };
  add_sum("total_brp_cost", {"brp_cost"});
  add_sum("total_balancing_cost", {"balancing_cost"});
  add_sum("total_system_cost", {"system_cost"});
  add_sum("total_activated_mw", {"up_mw", "down_mw"});
}

void Borders::cooperate() {
  const Zone& first = operators_.front().zone;
  for (SeriesSource& capacity : capacities_) capacity.advance(first.round, first.clock);
  for (std::size_t lane = 0; lane < first.lanes; ++lane) {
    for (std::size_t b = 0; b < borders_.size(); ++b) borders_[b].mw = capacities_[b][lane];
    for (std::size_t step = 0; step < first.steps; ++step) {
      for (std::size_t z = 0; const SystemOperator& each : operators_)
        steps_[z++] = each.offer_to_neighbours(lane, step);
      const std::span<const Interchange> results = coupling_.clear(cooperation, steps_, borders_);
      for (std::size_t z = 0; SystemOperator & each : operators_)
        each.zone.imbalance.interchange[lane * first.steps + step] = results[z++];
    }
  }
}

void Borders::add_up_zones() {
  for (const Sum& sum : sums_) {
    std::ranges::fill(sum.total, 0);
    for (const ByLane<const double> term : sum.terms) accumulate(sum.total.data(), term.data(), term.size());
  }
}

void Borders::exchange(const StateExchange& state) {
  for (std::size_t b = 0; b < capacities_.size(); ++b)
    capacities_[b].exchange(state.within("borders/" + std::to_string(b)));
}

}  // namespace brpsim
