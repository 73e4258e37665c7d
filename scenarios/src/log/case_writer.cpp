#include "scenarios/src/log/case_writer.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "engine/store/compression.hpp"
#include "scenarios/src/log/columns.hpp"
#include "scenarios/src/simulation/history.hpp"

namespace brpsim {
namespace {

using hdf5::Dataset;
using hdf5::Group;

// Whether nothing but learning can move the metrics after the burn-in.
bool has_steady_inputs(const Model& model) {
  const auto while_measured = [&](std::int64_t round) { return round > model.burn_in && round < model.rounds; };
  const auto moves = [&](const Intervention& change) {
    return while_measured(change.round) || (change.outage && while_measured(change.round + change.outage->periods)) ||
           (change.balancing && change.balancing->ladders->changes() && change.round < model.rounds);
  };
  return !model.has_recorded_inputs && std::ranges::none_of(model.zones, [&](const ZoneModel& zone) {
    return zone.balancing.ladders->changes() || std::ranges::any_of(zone.interventions, moves);
  });
}

// Each HDF5 group has its own scales, because xarray opens one group at a time.
class CaseWriter {
 public:
  CaseWriter(Group group, const Model& model, const std::vector<std::uint32_t>& replications)
      : group_(std::move(group)),
        model_(model),
        replications_(replications.begin(), replications.end()),
        quantities_(quantities_of(model)),
        decisions_(decisions_of(model)),
        unserved_row_(row_of(model, "unserved_share")),
        means_(quantities_.size()) {}

  void add_replication(std::size_t row, const StoredState& stored) {
    const History history(model_, stored.expand());
    if (row == 0) create_per_replication_datasets(history, stored);
    state_.write_chunk({row, 0}, stored.compressed);
    for (std::size_t q = 0; q < quantities_.size(); ++q) means_[q].push_back(history.measured.mean(q));

    std::vector<double> block_means;
    std::vector<std::vector<double>> policies(decisions_.size());
    for (const Trace* trace : {&history.burn_in, &history.measured}) {
      for (std::size_t block = 0; block < trace->blocks(); ++block) {
        for (std::size_t q = 0; q < quantities_.size(); ++q) block_means.push_back(trace->block_mean(block, q));
        for (std::size_t g = 0, value = 0; g < policies.size(); ++g) {
          for (std::size_t left = decisions_[g].settings->policy_size(); left > 0; --left)
            policies[g].push_back(trace->block_snapshot(block, value++));
        }
        const double share = trace->block_mean(block, unserved_row_);
        unserved_rounds_ += std::llround(share * static_cast<double>(trace->rounds_in(block)));
      }
    }
    trace_.write_chunk({row, 0, 0}, compress_chunk(block_means));
    for (std::size_t g = 0; g < policies.size(); ++g) {
      if (!policies[g].empty()) policies_[g].write_chunk({row, 0, 0}, compress_chunk(policies[g]));
    }
  }

  void finish(const CaseNames& info) const {
    if (!info.sweep_values.empty()) group_.set_attribute("sweep_values", info.sweep_values);
    group_.set_attribute("design", info.design);
    group_.set_attribute("learner", info.learner);
    group_.set_attribute("steady_inputs", std::int64_t{has_steady_inputs(model_) ? 1 : 0});
    group_.set_attribute("rounds", model_.rounds);
    group_.set_attribute("burn_in", model_.burn_in);
    group_.set_attribute("period_seconds", model_.period.count());
    if (model_.start) group_.set_attribute("start", format_instant(*model_.start));
    group_.set_attribute("unserved_rounds", unserved_rounds_);
    write_summary();
    write_groups();
    write_decisions();
    create_columns();
  }

 private:
  [[nodiscard]] std::string unit_of(std::string unit) const {
    if (unit.starts_with("money")) unit.replace(0, 5, model_.currency);
    return unit;
  }

  [[nodiscard]] Dataset replication_scale(const Group& table) const {
    return table.create_scale("replication", replications_);
  }

  void create_per_replication_datasets(const History& history, const StoredState& stored) {
    std::vector<std::int64_t> starts;
    std::vector<std::int64_t> ends;
    for (const Trace* trace : {&history.burn_in, &history.measured}) {
      for (std::size_t block = 0; block < trace->blocks(); ++block) {
        starts.push_back(ends.empty() ? 0 : ends.back());
        ends.push_back(starts.back() + trace->rounds_in(block));
      }
    }
    create_trace(starts);
    create_policies(ends);

    const Group table = group_.create_group("state");
    const Dataset replication = replication_scale(table);
    const Dataset index = table.create_counting_scale("index", stored.values);
    state_ = table.create_dataset("values", {&replication, &index}, "1", {1, stored.values});
    state_.set_attribute("layout", stored.layout);
  }

  void create_trace(const std::vector<std::int64_t>& starts) {
    const Group table = group_.create_group("trace");
    std::vector<std::string> labels;
    std::vector<std::string> units;
    for (const Quantity& quantity : quantities_) {
      labels.push_back(quantity.label());
      units.push_back(unit_of(quantity.unit));
    }
    const Dataset replication = replication_scale(table);
    const Dataset block = table.create_scale("first_round", starts);
    const Dataset quantity = table.create_scale("quantity", labels);
    table.create_texts("unit", quantity, units);
    trace_ =
        table.create_dataset("mean", {&replication, &block, &quantity}, "see unit", {1, starts.size(), labels.size()});
  }

  void create_policies(const std::vector<std::int64_t>& ends) {
    const Group all = group_.create_group("policies");
    for (const PlacedDecision& placed : decisions_) {
      Dataset& probabilities = policies_.emplace_back();
      const DecisionSettings& decision = *placed.settings;
      if (decision.policy_size() == 0) continue;
      const Group table = all.create_group(placed.label);
      const Dataset replication = replication_scale(table);
      const Dataset after = table.create_scale("rounds_done", ends);
      const Dataset option = table.create_scale("option", decision.options, unit_of(decision.unit));
      probabilities = table.create_dataset("probability", {&replication, &after, &option}, "1",
                                           {1, ends.size(), decision.policy_size()});
    }
  }

  void write_summary() const {
    const Group table = group_.create_group("summary");
    const Dataset replication = replication_scale(table);
    for (std::size_t q = 0; q < quantities_.size(); ++q) {
      if (!quantities_[q].group.empty()) continue;
      const Dataset metric = table.create_dataset(quantities_[q].name, {&replication}, unit_of(quantities_[q].unit));
      metric.set_attribute("long_name", quantities_[q].help);
      metric.write(means_[q]);
    }
  }

  void write_groups() const {
    const Group table = group_.create_group("groups");
    const Dataset replication = replication_scale(table);
    const Dataset names = table.create_scale("group", names_of(model_.zones.front().groups));
    for (const Quantity& kind : group_quantities()) {
      std::vector<double> values;
      for (std::size_t row = 0; row < replications_.size(); ++row) {
        for (std::size_t q = 0; q < quantities_.size(); ++q) {
          if (!quantities_[q].group.empty() && quantities_[q].name == kind.name) values.push_back(means_[q][row]);
        }
      }
      const Dataset metric = table.create_dataset(kind.name, {&replication, &names}, unit_of(kind.unit));
      metric.set_attribute("long_name", kind.help);
      metric.write(values);
    }
    describe_groups(table, names, std::span(decisions_).first(model_.zones.front().groups.size()));
  }

  template <class Field>
  static auto column_of(std::span<const PlacedDecision> rows, Field field) {
    std::vector<std::decay_t<std::invoke_result_t<Field, const PlacedDecision&>>> values(rows.size());
    std::ranges::transform(rows, values.begin(), field);
    return values;
  }

  static void describe_groups(const Group& table, const Dataset& names, std::span<const PlacedDecision> rows) {
    const auto members = [](const PlacedDecision& row) { return static_cast<double>(row.settings->count); };
    const auto size_mw = [](const PlacedDecision& row) { return row.brps != nullptr ? row.brps->size_mw : 0; };
    const auto learner = [](const PlacedDecision& row) { return row.settings->learner["type"].text; };
    table.create_dataset("count", {&names}, "1").write(column_of(rows, members));
    table.create_dataset("size_mw", {&names}, "MW").write(column_of(rows, size_mw));
    table.create_texts("learner", names, column_of(rows, learner));
  }

  void write_decisions() const {
    const Group table = group_.create_group("decisions");
    const Dataset names = table.create_scale("group", column_of(decisions_, &PlacedDecision::address));
    describe_groups(table, names, decisions_);
    const auto choice = [](const PlacedDecision& row) { return row.settings->choice; };
    const auto state = [&](const PlacedDecision& row) {
      return (row.zone == 0 ? "" : "zones/" + model_.zones[row.zone].name + "/") + row.settings->state_scope;
    };
    table.create_texts("label", names, column_of(decisions_, &PlacedDecision::label));
    table.create_texts("choice", names, column_of(decisions_, choice));
    table.create_texts("state", names, column_of(decisions_, state));
  }

  void create_columns() const {
    Group table;
    Dataset replication;
    Dataset round;
    Dataset agent;
    for (const LogColumn& column : columns_of(model_)) {
      if (!group_.has(column.table)) {
        table = group_.create_group(column.table);
        replication = replication_scale(table);
        round = table.create_counting_scale("round", logged_rows(model_), 0, model_.log_every);
        if (column.per_agent()) agent = create_agent_scale(table, model_.zones[column.zone]);
      }
      std::vector<const Dataset*> scales{&replication, &round};
      hdf5::Shape chunk{1, column.chunk_rows};
      if (column.per_agent()) {
        scales.push_back(&agent);
        chunk.push_back(column.row_size);
      }
      static_cast<void>(table.create_dataset(column.name, scales, unit_of(column.unit), chunk));
    }
  }

  [[nodiscard]] static Dataset create_agent_scale(const Group& table, const ZoneModel& zone) {
    Dataset agent = table.create_counting_scale("agent", zone.agents());
    std::vector<std::string> group_of_agent;
    for (const GroupSettings& group : zone.groups) group_of_agent.insert(group_of_agent.end(), group.count, group.name);
    table.create_texts("group", agent, group_of_agent);
    return agent;
  }

  Group group_;
  const Model& model_;
  std::vector<std::int64_t> replications_;
  std::vector<Quantity> quantities_;
  std::vector<PlacedDecision> decisions_;
  std::size_t unserved_row_;
  std::vector<std::vector<double>> means_;  // [quantity][replication]
  std::int64_t unserved_rounds_ = 0;
  Dataset state_;
  Dataset trace_;
  std::vector<Dataset> policies_;
};

}  // namespace

void write_case(const Group& cases, const CaseNames& info, const Model& model,
                const std::vector<std::uint32_t>& replications,
                const std::function<StoredState(std::size_t)>& final_state) {
  CaseWriter writer(cases.create_group(info.name), model, replications);
  for (std::size_t row = 0; row < replications.size(); ++row) writer.add_replication(row, final_state(row));
  writer.finish(info);
}

}  // namespace brpsim
