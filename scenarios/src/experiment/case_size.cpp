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
  if (!learner.is_record()) return 0;
  State state;
  make_learner({Batch(0, {0}), "", {1, 1}, learner, options})->exchange(StateExchange::saving(state, 0));
  double numbers = 0;
  for (const auto& field : state) numbers += count(field.second.size());
  return numbers;
}

// Each party is billed for two accounts in each of the periods that a round is settled in.
double account_bytes(const Model& zone) {
  const auto period = static_cast<double>(zone.period.count());
  const double periods = period / zone.design.number_or("settlement_period", period);
  return periods > 1 || zone.design.has("consumption") ? 2 * number_bytes * periods : 0;
}

void add_zone(const Model& zone, PartyTotals& totals) {
  constexpr double cell_bytes = 70;   // positions, draws, imbalances and costs
  constexpr double step_bytes = 100;  // the system's imbalance and what was activated
  const double path_bytes = number_bytes * count(zone.steps);
  const auto working_bytes = [&](const std::vector<double>& options) {
    return cell_bytes + sizeof(float) * count(options.size());
  };
  const auto add_bidders = [&](const BidderSettings& bidders, double learners, double more_bytes) {
    totals.add(bidders.count, learners * learned_numbers(bidders.learner, bidders.options),
               learners * working_bytes(bidders.options) + more_bytes);
  };
  for (const GroupSettings& group : zone.groups) {
    const double noise_numbers =
        (group.error.autocorrelation != 0 ? 2 : 0) + (group.swings.autocorrelation != 0 ? 1 : 0);
    totals.add(group.count, learned_numbers(group.learner, group.options) + noise_numbers,
               working_bytes(group.options) + account_bytes(zone) + (group.swings.sd > 0 ? path_bytes : 0));
  }
  for (const StrategySettings& strategy : zone.strategies)
    add_bidders(strategy.parties, strategy.keys.number_or("by_hour", 0) != 0 ? 24 : 1, cell_bytes + path_bytes);
  if (zone.wholesale) {
    for (const SupplierSettings& supplier : zone.wholesale->suppliers) add_bidders(supplier.bidder, 1, cell_bytes);
    for (const RetailerSettings& retailer : zone.wholesale->retail.retailers) add_bidders(retailer.bidder, 1, 0);
  }
  constexpr double published_figures = 3;
  if (!zone.strategies.empty()) totals.add(zone.longest_delay_steps + 1, published_figures, 12);
  totals.memory_bytes += step_bytes * count(zone.steps);
  for (const Model& further : zone.further_zones) add_zone(further, totals);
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
  PartyTotals parties;
  add_zone(model, parties);

  const double quantities = count(quantities_of(model).size());
  double traced = quantities;
  double datasets = quantities + 20;
  for (const std::size_t options : policy_sizes(model)) {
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
    for (const GroupSettings& group : model.groups)
      size.structure += count(group.count) * (label_bytes + count(group.name.size()));
  }
  return size;
}

}  // namespace brpsim
