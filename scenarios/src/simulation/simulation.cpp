#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {

Simulation::Simulation(const Model& model, const Batch& batch, const std::vector<State>& saved,
                       std::optional<std::int64_t> replay_from)
    : model_(model),
      width_(batch.width()),
      steps_(static_cast<std::int64_t>(model.steps)),
      zone_(model, batch, batch),
      readings_(quantities_of(model).size(), width_),
      history_(model, width_),
      policy_sizes_(policy_sizes(model)) {
  const std::int64_t first = replay_from ? *replay_from : saved.empty() ? 0 : History(model, saved.front()).rounds();
  if (model.is_coupled) region_.emplace(model, batch, zone_);
  schedule_interventions();
  schedule_rounds(first);
  // Interventions are not part of the saved state: the earlier ones happen again, before it is restored.
  run_until(first);
  for (std::size_t lane = 0; lane < width_ && !saved.empty(); ++lane) {
    const StateExchange state = StateExchange::restoring(saved[std::min(lane, saved.size() - 1)], lane);
    zone_.exchange(state);
    if (region_) region_->exchange(state);
    if (!replay_from) history_.exchange(state);
  }
}

void Simulation::schedule_interventions() {
  const auto at = [this](std::int64_t round, auto action) {
    calendar_.schedule(round * steps_, static_cast<int>(Stage::intervention), [action](Calendar::Time) { action(); });
  };
  for (const Intervention& intervention : model_.interventions) {
    if (const auto* change = std::get_if<DesignChange>(&intervention.change)) {
      at(intervention.round, [this, change] { zone_.change_design(change->design); });
    } else if (const auto* balancing = std::get_if<Balancing>(&intervention.change)) {
      at(intervention.round, [this, balancing] { zone_.change_balancing(*balancing); });
    } else {
      const Outage outage = std::get<Outage>(intervention.change);
      BrpGroup* group = &zone_.groups()[outage.group];
      at(intervention.round, [=] { group->lose_plant(outage.member, outage.mw); });
      at(intervention.round + outage.periods, [=] { group->repair_plant(outage.member, outage.mw); });
    }
  }
}

void Simulation::schedule_rounds(std::int64_t first) {
  const auto every_round = [&](Stage stage, std::int64_t step, auto action) {
    calendar_.repeat(first * steps_ + step, steps_, static_cast<int>(stage),
                     [this, action](Calendar::Time now) { action(now / steps_); });
  };
  if (model_.forward) every_round(Stage::forward, 0, [this](std::int64_t round) { zone_.trade_forward(round); });
  if (model_.wholesale) every_round(Stage::day_ahead, 0, [this](std::int64_t round) { zone_.trade_day_ahead(round); });
  const auto add_zone = [&](Zone* zone) {
    every_round(Stage::gate_closure, 0, [zone](std::int64_t round) { zone->close_gate(round); });
    calendar_.repeat(first * steps_, 1, static_cast<int>(Stage::delivery),
                     [this, zone](Calendar::Time now) { zone->deliver(now / steps_, now % steps_); });
    every_round(Stage::learning, steps_ - 1, [zone](std::int64_t round) { zone->learn(round); });
  };
  add_zone(&zone_);
  every_round(Stage::settlement, steps_ - 1, [this](std::int64_t round) { zone_.settle(round, readings_); });
  if (region_) {
    for (Zone& zone : region_->further_zones()) add_zone(&zone);
    every_round(Stage::cooperation, steps_ - 1, [this](std::int64_t round) { region_->cooperate(round); });
    every_round(Stage::settlement, steps_ - 1, [this](std::int64_t round) { region_->settle(round, readings_); });
  }
  every_round(Stage::record, steps_ - 1, [this](std::int64_t round) { record(round); });
}

void Simulation::record(std::int64_t round) {
  Trace& trace = round < model_.burn_in ? history_.burn_in : history_.measured;
  const bool block_ended = trace.add(readings_.row(0));
  if (block_ended || round + 1 == model_.burn_in || round + 1 == model_.rounds) take_snapshot(trace);
  if (observer_) observer_(round);
}

void Simulation::take_snapshot(Trace& trace) const {
  std::span<double> rest = trace.snapshot();
  for (std::size_t g = 0; g < policy_sizes_.size(); ++g) {
    zone_.groups()[g].learner().policy(rest.first(policy_sizes_[g] * width_));
    rest = rest.subspan(policy_sizes_[g] * width_);
  }
}

State Simulation::save(std::size_t lane) {
  State state;
  zone_.exchange(StateExchange::saving(state, lane));
  if (region_) region_->exchange(StateExchange::saving(state, lane));
  history_.exchange(StateExchange::saving(state, lane));
  return state;
}

}  // namespace brpsim
