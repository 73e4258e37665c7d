#include "tools/history/assessment/market_scenario.hpp"

#include <fmt/format.h>

#include <cmath>

#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/schema/yaml.hpp"
#include "tools/history/calibration/scenario_text.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

using DataColumns = std::vector<std::pair<std::string, std::vector<double>>>;

// Midnight in UTC stands for the record's local midnight. The dates mean nothing, since the days are shuffled.
constexpr const char* first_round = "2001-01-01T00:00:00Z";

// Rounded as they are written, so that the file gives the same numbers.
DataColumns columns_of(const FittedMarket& market, const Behaviour& behaviour, double bid_shift) {
  const auto& [up, down] = market.ladder.moves;
  DataColumns columns{{"day_ahead_price", market.days.fitted.day_ahead_price},
                      {"external_mw", behaviour.external_mw},
                      {"up_scale", up.scale},
                      {"up_shift", up.shift},
                      {"down_scale", down.scale},
                      {"down_shift", down.shift}};
  if (!market.index_offsets.empty()) columns.emplace_back("intraday_offset", market.index_offsets);
  for (auto& [name, values] : columns) {
    const double added = name.ends_with("_shift") ? bid_shift : 0;
    for (double& value : values) value = std::round((value + added) * 1e4) / 1e4;
  }
  return columns;
}

class ScenarioWriter {
 public:
  ScenarioWriter(const FittedMarket& market, const Behaviour& behaviour, const ScenarioOptions& options)
      : market_(market),
        behaviour_(behaviour),
        options_(options),
        regimes_(std::span(market.regimes).first(options.regimes)) {}

  [[nodiscard]] std::string text() const {
    return opening() + prices() + ladder() + brps() + designs() + ladder_changes();
  }

 private:
  [[nodiscard]] std::string column(const std::string& name) const {
    return fmt::format("{{file: {}, column: {}, repeat: true}}", to_json(Value::of(options_.data_file)), name);
  }

  [[nodiscard]] std::string opening() const {
    std::string text = "# A market fitted in equilibrium under today's rule, from\n";
    for (const std::string& source : market_.record.sources) text += "#   " + on_one_line(source) + "\n";
    const auto cycle = static_cast<std::int64_t>(market_.rounds());
    return text + fmt::format(
                      "# Its data file holds recorded days in shuffled order, so its dates mean nothing.\n"
                      "version: 1\nseed: {}\nrounds: {}\nburn_in: {}\nreplications: 8\nperiod: {}\nsteps: {}\n"
                      "start: '{}'\ncurrency: {}\nlog: {{level: rounds, every: 7}}\n",
                      behaviour_.seed, learning_rounds + (20000 + cycle - 1) / cycle * cycle, learning_rounds,
                      format_duration(market_.days.fitted.period), market_.rule.steps, first_round,
                      market_.record.currency);
  }

  [[nodiscard]] std::string prices() const {
    std::string text =
        fmt::format("\nday_ahead:\n  price: {}\nintraday:\n  market: {{impact: {}}}\n", column("day_ahead_price"),
                    plain_number(behaviour_.setting.of(Unknown::impact) * market_.slope));
    if (!market_.index_offsets.empty())
      text += "  relative_to_day_ahead: true\n  price: " + column("intraday_offset") + "\n";
    const auto has_gate = [](const Regime& regime) { return regime.design.has("gate_closure"); };
    if (std::ranges::any_of(regimes_, has_gate))
      text += fmt::format("forecast: {{horizon: {}}}\n", market_.today().design.text_or("gate_closure", "1h"));
    text +=
        "\n# The rest of the system, before anyone responds to it.\nexternal_imbalance_mw: " + column("external_mw") +
        "\n";
    if (market_.rule.steps > 1)
      text += fmt::format("external_swings_mw: {{type: normal, sd: {}}}\n", plain_number(market_.rule.swing_sd_mw));
    return text;
  }

  // Of the sides that a regime leaves as they were fitted.
  [[nodiscard]] std::string moves(const Regime& regime, const std::string& indent) const {
    std::string text = indent + "moves:\n" + indent + "  published: false\n";
    for (const std::string side : {"up", "down"}) {
      for (const std::string& name : {side + "_scale", side + "_shift"}) {
        if (!regime.gives_bids(side)) text += fmt::format("{}  {}: {}\n", indent, name, column(name));
      }
    }
    return text;
  }

  [[nodiscard]] static std::string keys_of(const Value& balancing, const std::string& indent,
                                           const std::string& but = {}) {
    std::string text;
    for (const Value& key : balancing.items) {
      if (key.key != but) text += fmt::format("{}{}: {}\n", indent, key.key, to_yaml(key, true));
    }
    return text;
  }

  [[nodiscard]] std::string ladder() const {
    return fmt::format(
        "\n# The ladder, net of today's rule. In each round it moves as the recorded price did.\n"
        "balancing:\n  relative_to_day_ahead: true\n  remuneration: {}\n{}  up:{}\n  down:{}\n{}",
        market_.rule.remuneration == Remuneration::as_bid ? "as_bid" : "marginal",
        keys_of(market_.today().balancing, "  ", "remuneration"), bids_text(market_.ladder.bids.up),
        bids_text(market_.ladder.bids.down), moves(market_.today(), "  "));
  }

  [[nodiscard]] std::string brps() const {
    double size_squares = 0;
    for (const PopulationGroup& group : market_.population)
      size_squares += static_cast<double>(group.count) * group.size_mw * group.size_mw;
    // With this over its size, a BRP asks `caution * slope` more for each MW that all of them hold together.
    double reluctance = 0;
    for (const PopulationGroup& group : market_.population)
      reluctance +=
          behaviour_.setting.of(Unknown::caution) * market_.slope * static_cast<double>(group.count) * group.size_mw;
    std::string text = "\n# One of many settings that reproduce the record.\nbrps:\n";
    for (const PopulationGroup& group : market_.population) {
      text += fmt::format(
          "  - name: {}\n    count: {}\n    size_mw: {}\n    error: {{type: normal, sd: {}}}\n"
          "    information: {{own: {}, system: {}}}\n    learner: {{type: best_response, reluctance: {}}}\n",
          to_json(Value::of(group.name)), group.count, plain_number(group.size_mw),
          plain_number(behaviour_.error_mw / std::sqrt(size_squares)),
          plain_number(behaviour_.setting.of(Unknown::own)), plain_number(behaviour_.setting.of(Unknown::system)),
          plain_number(reluctance / group.size_mw));
    }
    return text;
  }

  [[nodiscard]] std::string designs() const {
    std::string text = "\ndesigns:\n";
    for (const Regime& regime : regimes_) {
      Value design = regime.written_design;
      design.set("name", Value::of(regime.name));
      if (market_.periods_in_a_round > 1 && !design.has("settlement_period"))
        design.set("settlement_period", Value::of(format_duration(market_.record.clock.period)));
      text += "  - " + to_yaml(design, true) + "\n";
    }
    return text;
  }

  [[nodiscard]] std::string ladder_changes() const {
    std::string text;
    for (const Regime& reform : regimes_.subspan(1)) {
      if (reform.balancing.items.empty()) continue;
      text += fmt::format("  - round: 0\n    only: {}\n    balancing:\n{}", to_json(Value::of(reform.name)),
                          keys_of(reform.balancing, "      "));
      if (!reform.balancing.has("moves") && (reform.gives_bids("up") || reform.gives_bids("down")))
        text += moves(reform, "      ");
    }
    return text.empty() ? "" : "interventions:\n" + text;
  }

  const FittedMarket& market_;
  const Behaviour& behaviour_;
  const ScenarioOptions& options_;
  std::span<const Regime> regimes_;
};

}  // namespace

std::string scenario_of(const FittedMarket& market, const Behaviour& behaviour, const ScenarioOptions& options) {
  return ScenarioWriter(market, behaviour, options).text();
}

std::string data_file_of(const FittedMarket& market, const Behaviour& behaviour) {
  const DataColumns columns = columns_of(market, behaviour, 0);
  const Instant start = std::chrono::sys_days(std::chrono::year(2001) / 1 / 1);
  std::string text = "time";
  for (const auto& column : columns) text += "," + column.first;
  for (std::size_t round = 0; round < market.rounds(); ++round) {
    text += "\n" + format_instant(start + static_cast<std::int64_t>(round) * market.days.fitted.period);
    for (const auto& column : columns) text += fmt::format(",{:.4f}", column.second[round]);
  }
  return text + "\n";
}

Experiment experiment_of(const FittedMarket& market, const Behaviour& behaviour, std::size_t regimes,
                         double bid_shift) {
  InputPlaces places;
  for (auto& [name, values] : columns_of(market, behaviour, bid_shift))
    places.columns[name] = std::make_shared<const GridValues>(GridValues{.values = std::move(values)});
  return {parse_yaml(scenario_of(market, behaviour, {.regimes = regimes}), "the fitted scenario"), std::move(places)};
}

}  // namespace brpsim
