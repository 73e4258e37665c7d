#include "scenarios/src/simulation/simulation.hpp"

#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/simulation/round.hpp"

namespace brpsim {
namespace {

enum Turn { interventions_turn, rounds_turn };

// A further zone's draws are its own, whatever its groups are called.
Batch batch_of(const ZoneModel& zone, Batch batch) {
  const StreamKey key = stream_key(batch.seed, "zone/" + zone.name);
  if (!zone.is_first) batch.seed = std::uint64_t{key[0]} << 32U | key[1];
  return batch;
}

}  // namespace

Simulation::Simulation(const Model& model, const Batch& batch, const std::vector<State>& saved,
                       std::optional<std::int64_t> replay_from)
    : model_(model), readings_(quantities_of(model).size(), batch.width()), history_(model, batch.width()) {
  const std::int64_t first = replay_from ? *replay_from : saved.empty() ? 0 : History(model, saved.front()).rounds();
  add_zones(batch);
  schedule_interventions();
  calendar_.repeat(2 * first, 2, rounds_turn, [this](Calendar::Time now) { open_round(now / 2, operators_); });
  calendar_.repeat(2 * first + 1, 2, rounds_turn, [this](Calendar::Time now) {
    finish_round(operators_, borders_.get());
    record(now / 2);
  });
  // Interventions are not part of the saved state: the earlier ones happen again, before it is restored.
  run_until(first);
  for (SystemOperator& each : operators_) each.zone.round = first - 1;
  for (std::size_t lane = 0; lane < batch.width() && !saved.empty(); ++lane) {
    const StateExchange state = StateExchange::restoring(saved[std::min(lane, saved.size() - 1)], lane);
    exchange(replay_from ? state.where_saved() : state);
    if (!replay_from) history_.exchange(state);
  }
}

void Simulation::add_zones(const Batch& batch) {
  std::size_t row = 0;
  for (const ZoneModel& own : model_.zones) {
    ZoneSetup setup{.batch = batch_of(own, batch),
                    .clock = model_.clock,
                    .steps = model_.steps,
                    .most_periods = own.most_periods,
                    .design = own.design,
                    .decisions = own.decisions,
                    .metrics = {},
                    .follows_the_day = model_.follows_the_day || model_.has_recorded_inputs,
                    .first = own.is_first ? nullptr : &zone()};
    for (const Quantity& quantity : own.quantities) setup.metrics[quantity.label()] = readings_[row++];
    for (const Decision& decision :
         operators_.emplace_back(std::move(setup), own, model_.zones.size() > 1).zone.decisions) {
      if (const std::size_t size = decision.settings().policy_size(); size > 0)
        policies_.emplace_back(&decision, size * batch.width());
    }
  }
  if (model_.zones.size() > 1) borders_ = std::make_unique<Borders>(model_, batch, operators_, readings_);
}

void Simulation::schedule_interventions() {
  const auto at = [this](std::int64_t round, auto action) {
    calendar_.schedule(2 * round, interventions_turn, [action](Calendar::Time) { action(); });
  };
  for (const auto& change : model_.cooperation) {
    if (borders_) at(change.first, [this, &change] { borders_->cooperation = change.second; });
  }
  for (std::size_t z = 0; z < operators_.size(); ++z) {
    SystemOperator& own = operators_[z];
    for (const Intervention& change : model_.zones[z].interventions) {
      if (change.design) at(change.round, [&own, &design = *change.design] { own.zone.balancing.use_design(design); });
      if (change.balancing) at(change.round, [&own, &balancing = *change.balancing] { own.use(balancing); });
      if (change.design || change.balancing)
        at(change.round, [&own, round = change.round] { own.zone.last_reform = round; });
      if (!change.outage) continue;
      const Outage outage = *change.outage;
      BrpGroup* group = own.brps[outage.group];
      at(change.round, [=] { group->lose_plant(outage.member, outage.mw); });
      at(change.round + outage.periods, [=] { group->repair_plant(outage.member, outage.mw); });
    }
  }
}

void Simulation::record(std::int64_t round) {
  Trace& trace = round < model_.burn_in ? history_.burn_in : history_.measured;
  const bool block_ended = trace.add(readings_.data());
  if (block_ended || round + 1 == model_.burn_in || round + 1 == model_.rounds) {
    std::span<double> snapshot = trace.snapshot();
    for (const auto& [decision, size] : policies_) {
      decision->policy(snapshot.first(size));
      snapshot = snapshot.subspan(size);
    }
  }
  if (observer_) observer_(round);
}

void Simulation::exchange(const StateExchange& state) {
  for (std::size_t z = 0; z < operators_.size(); ++z)
    operators_[z].exchange(model_.zones[z].is_first ? state : state.within("zones/" + model_.zones[z].name));
  if (borders_) borders_->exchange(state);
}

State Simulation::save(std::size_t lane) {
  State state;
  exchange(StateExchange::saving(state, lane));
  history_.exchange(StateExchange::saving(state, lane));
  return state;
}

}  // namespace brpsim
