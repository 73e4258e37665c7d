#pragma once

#include "scenarios/src/experiment/experiment.hpp"
#include "scenarios/src/schema/key_path.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {

// A small market that tests change with "KEY=VALUE" overrides.
inline Experiment small_experiment(const std::vector<std::string>& overrides) {
  Value scenario = parse_yaml(R"(
rounds: 300
day_ahead: {price: 50}
balancing:
  up: [{mw: 4, price: 55}, {mw: 6, price: 90}, {mw: 10, price: 140}]
  down: [{mw: 4, price: 45}, {mw: 6, price: 20}, {mw: 10, price: -10}]
brps:
  - name: small
    count: 11
    size_mw: 100
    error: {type: normal, sd: 0.015}
    options: {from: -0.02, to: 0.02, count: 5}
    learner: {type: softmax, recency: 0.05, temperature: 0.1}
  - {name: large, count: 2, size_mw: 500, error: {type: normal, sd: 0.01}, learner: {type: fixed, position: 0.002}}
designs: [{type: single}]
)",
                              "small.yaml");
  for (const std::string& assignment : overrides) apply_override(scenario, assignment);
  return {scenario, {"."}};
}

inline Model small_market(const std::vector<std::string>& overrides = {}) {
  return small_experiment(overrides).model(0);
}

}  // namespace brpsim
