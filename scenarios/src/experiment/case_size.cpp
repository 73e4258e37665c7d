#include "scenarios/src/experiment/case_size.hpp"

#include <cmath>

#include "agents/learning/learner_table.hpp"
#include "scenarios/src/log/columns.hpp"
#include "scenarios/src/simulation/history.hpp"

namespace brpsim {
namespace {

constexpr double number_bytes = sizeof(double);

// Sums over the parties of one replication.
struct PartyTotals {
  double saved_numbers = 0;
  double memory_bytes = 0;
  double groups = 0;

  void add(std::size_t members, double saved_each, double working_bytes_each) {
    saved_numbers += count(members) * saved_each;
    memory_bytes += count(members) * (sizeof(float) * saved_each + working_bytes_each);
    ++groups;
  }
};

double learned_numbers(const Value& learner, const std::vector<double>& options) {
  State state;
  make_learner({Batch(0, {0}), "", {1, 1}, learner, options})->exchange(StateExchange::saving(state, 0));
  double numbers = 0;
  for (const auto& field : state) numbers += count(field.second.size());
  return numbers;
}

// Each party is billed for two accounts in each of the periods that a round is settled in.
double account_bytes(const ZoneModel& zone) {
  return zone.most_periods > 1 || zone.design.has("consumption") ? 2 * number_bytes * count(zone.most_periods) : 0;
}

PartyTotals party_totals(const Model& model) {
  constexpr double cell_bytes = 70;   // positions, draws, imbalances and costs
  constexpr double step_bytes = 100;  // the system's imbalance and what was activated
  constexpr double published_figures = 3;
  const double path_bytes = number_bytes * count(model.steps);
  PartyTotals totals;
  for (const PlacedDecision& placed : decisions_of(model)) {
    const DecisionSettings& decision = *placed.settings;
    const double learners = decision.by_hour ? 24 : 1;
    double saved = learners * learned_numbers(decision.learner, decision.options);
    double working = learners * (cell_bytes + sizeof(float) * count(decision.options.size()));
    if (const GroupSettings* group = placed.brps) {
      saved += (group->error.autocorrelation != 0 ? 2 : 0) + (group->swings.autocorrelation != 0 ? 1 : 0);
      working += account_bytes(model.zones[placed.zone]) + (group->swings.sd > 0 ? path_bytes : 0);
    } else {
      working += cell_bytes + (decision.stage == Stage::gate_closure ? path_bytes : 0);
    }
    totals.add(decision.count, saved, working);
  }
  for (const ZoneModel& zone : model.zones) {
    if (zone.longest_delay_steps > 0) totals.add(zone.longest_delay_steps + 1, published_figures, 12);
    totals.memory_bytes += step_bytes * count(model.steps);
  }
  return totals;
}

double trace_blocks(std::int64_t rounds) {
  std::int64_t length = Trace::shortest_block;
  while (length * Trace::most_blocks < rounds) length *= 2;
  return std::ceil(static_cast<double>(rounds) / static_cast<double>(length));
}

}  // namespace

CaseSize size_of(const Model& model) {
  constexpr double dataset_bytes = 600;
  constexpr double chunk_entry_bytes = 80;
  constexpr double state_names_bytes = 200;  // of a group, which a journal repeats in each state
  const PartyTotals parties = party_totals(model);

  const double quantities = count(quantities_of(model).size());
  double traced = quantities;
  double datasets = quantities + 28;
  for (const PlacedDecision& decision : decisions_of(model)) {
    const std::size_t options = decision.settings->policy_size();
    traced += count(options);
    datasets += options > 0 ? 8 : 0;
  }
  CaseSize size;
  size.stored.parties = number_bytes * parties.saved_numbers;
  size.stored.history =
      number_bytes * traced * (trace_blocks(model.burn_in) + trace_blocks(model.rounds - model.burn_in));
  size.summary = number_bytes * quantities;
  size.bookkeeping = size.summary + state_names_bytes * (parties.groups + 1);
  size.lane = parties.memory_bytes + 2 * size.stored.history;

  const double rows = count(logged_rows(model));
  for (const LogColumn& column : columns_of(model)) {
    const double chunks = std::ceil(rows / count(column.chunk_rows));
    const double chunk_bytes = number_bytes * count(column.chunk_rows * column.row_size);
    (column.per_agent() ? size.stored.agent_columns : size.stored.round_columns) +=
        number_bytes * rows * count(column.row_size);
    size.bookkeeping += chunk_entry_bytes * chunks;
    size.lane += (chunks > 1 ? 2 : 1) * chunk_bytes;
    datasets += 2;
  }
  size.structure = dataset_bytes * datasets;
  if (model.log_level == LogLevel::agents) {
    constexpr double label_bytes = 48;  // beside its text
    for (const ZoneModel& zone : model.zones) {
      for (const GroupSettings& group : zone.groups)
        size.structure += count(group.count) * (label_bytes + count(group.name.size()));
    }
  }
  return size;
}

}  // namespace brpsim
