#include "scenarios/src/simulation/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "tests/support/instruction_sets.hpp"
#include "tests/support/scalar_model.hpp"
#include "tests/support/scenarios.hpp"

namespace brpsim {
namespace {

std::vector<double> of_agents(const Simulation& simulation, ByCell<const double> (BrpGroup::*values)() const,
                              std::size_t lane) {
  std::vector<double> all;
  for (const BrpGroup* group : simulation.brps()) {
    for (std::size_t m = 0; m < group->cells().members; ++m)
      all.push_back((group->*values)()[group->cells().at(m, lane)]);
  }
  return all;
}

double reading(const Simulation& simulation, const std::string& name, std::size_t lane) {
  const auto quantity = std::ranges::find(market_quantities(), name, &Quantity::name);
  return simulation.readings()[quantity - market_quantities().begin()][lane];
}

std::string random_side(std::mt19937& random, std::vector<Bid>& bids, double sign) {
  std::string yaml;
  for (std::size_t count = 1 + random() % 6; count > 0; --count) {
    bids.push_back({static_cast<double>(1 + random() % 80) / 10, 50 + sign * 15 * static_cast<double>(random() % 8)});
    yaml += fmt::format("{{mw: {}, price: {}}},", bids.back().mw, bids.back().price);
  }
  return "[" + yaml + "]";
}

TEST_CASE("on random markets the vector path agrees with the scalar model, and cash sums to zero") {
  std::mt19937 random(5);
  const char* designs[] = {"{type: single}",    "{type: dual}",
                           "{type: two_price}", "{type: penalty, k: 1.3}",
                           "{type: average}",   "{type: additive, component: 7, threshold_mw: 3}"};
  for (int trial = 0; trial < 24; ++trial) {
    Bids bids;
    const Experiment experiment = small_experiment({
        fmt::format("seed={}", trial),
        fmt::format("designs.0={}", designs[trial % 6]),
        "balancing.up=" + random_side(random, bids.up, 1),
        "balancing.down=" + random_side(random, bids.down, -1),
        random() % 2 == 0 ? "balancing.remuneration=as_bid" : "balancing.shortage_price=400",
        random() % 2 == 0 ? "period=1h" : "day_ahead.price={type: normal, mean: 40, sd: 30}",
        "external_imbalance_mw={type: student_t, df: 4, mean: -1, sd: 5}",
        fmt::format("brps.small.count={}", 1 + random() % 20),
        fmt::format("brps.small.options.count={}", 2 + random() % 12),
        "brps.large.error={type: student_t, df: 5, sd: 0.01, mean: 0.001, autocorrelation: 0.7}",
    });
    const Model model = experiment.model(0);
    const bool wide = trial >= 12;
    const std::size_t lane = wide ? 2 : 0;
    Simulation simulation(model, wide ? Batch(model.seed, {0, 1, 4}) : Batch(model.seed, {4}));
    ScalarModel scalar(model, Process::from(experiment.settings()["external_imbalance_mw"]), bids, 4);
    for (std::int64_t round = 0; round < model.rounds; ++round) {
      INFO("trial " << trial << ", round " << round);
      simulation.run_until(round + 1);
      scalar.step(round, of_agents(simulation, &BrpGroup::positions, lane));
      // Autocorrelated errors are floats in the engine, good to about 1e-6 MW here.
      for (const auto& [name, expected] : scalar.readings) {
        INFO(name);
        REQUIRE(reading(simulation, name, lane) == Approx(expected).margin(name.ends_with("_mw") ? 1e-5 : 2e-3));
      }
      const std::vector<double> costs = of_agents(simulation, &BrpGroup::costs, lane);
      std::vector<double> imbalances = of_agents(simulation, &BrpGroup::imbalances_mw, lane);
      for (std::size_t i = 0; i < costs.size(); ++i) {
        REQUIRE(imbalances[i] == Approx(scalar.agents[i].imbalance_mw).margin(1e-5));
        REQUIRE(costs[i] == Approx(scalar.agents[i].cost).margin(2e-3));
      }
      imbalances.push_back(reading(simulation, "external_imbalance_mw", lane));
      double cash = reading(simulation, "provider_payment", lane) + reading(simulation, "tso_balance", lane);
      for (const double mw : imbalances) {
        cash += mw * in_hours(model.period) * reading(simulation, mw < 0 ? "price_short" : "price_long", lane);
      }
      REQUIRE(cash == Approx(0).margin(1e-9));
    }
  }
}

const std::vector<std::string> eventful = {
    "burn_in=70",
    "error_correlation=0.3",
    "brps.small.error.autocorrelation=0.5",
    "day_ahead.price={type: normal, mean: 50, sd: 9, autocorrelation: 0.9}",
    "balancing.shortage_price=100000",
    "interventions=[{round: 50, design: {type: dual}}, {round: 95, outage: {brp: small, mw: 30, periods: 10}}]"};

State final_state(const Model& model, const std::vector<std::uint32_t>& replications, std::size_t lane,
                  const std::vector<State>& saved = {}) {
  Simulation simulation(model, Batch(model.seed, replications), saved);
  simulation.run_until(model.rounds);
  return simulation.save(lane);
}

TEST_CASE("a replication has the same bits in any batch and on any instruction set") {
  const Model model = small_market(eventful);
  const State alone = final_state(model, {3}, 0);
  CHECK((final_state(model, {2}, 0) != alone));
  on_every_instruction_set([&] {
    CHECK((final_state(model, {3}, 0) == alone));
    CHECK((final_state(model, {0, 1, 2, 3}, 3) == alone));
    CHECK((final_state(model, {9, 8, 7, 6, 5, 4, 0, 1, 2, 10, 3}, 10) == alone));
  });
}

TEST_CASE("a saved replication continues as if it had never stopped") {
  const Model model = small_market(eventful);
  for (const std::int64_t stop : {1, 50, 70, 99, 299}) {
    Simulation first(model, Batch(model.seed, {2, 3, 4}));
    first.run_until(stop);
    CHECK((final_state(model, {3}, 0, {unflatten(flatten(first.save(1)))}) == final_state(model, {3}, 0)));
  }
}

TEST_CASE("adding a BRP or changing the design changes no other BRP's errors") {
  const auto last_imbalance = [](const std::vector<std::string>& overrides) {
    const Model model = small_market(overrides);
    Simulation simulation(model, Batch(model.seed, {0}));
    simulation.run_until(37);
    return simulation.brps().back()->imbalances_mw()[1];
  };
  CHECK(last_imbalance({"brps.small.count=12", "brps.large.count=5", "designs.0.type=dual"}) == last_imbalance({}));
  CHECK(last_imbalance({"brps.small=null"}) == last_imbalance({}));
}

TEST_CASE("softmax stays a distribution through price spikes") {
  const Model model = small_market({"balancing.shortage_price=1e9", "balancing.surplus_price=-1e9", "rounds=3000",
                                    "brps.small.learner={type: softmax, recency: 0.9, temperature: 0.0001}",
                                    "external_imbalance_mw={type: normal, sd: 20}"});
  Simulation simulation(model, Batch(model.seed, {0}));
  std::vector<double> policy(5);
  simulation.observe([&](std::int64_t) {
    simulation.zone().decision("small").policy(policy);
    REQUIRE(std::ranges::min(policy) >= 0);
    REQUIRE(policy[0] + policy[1] + policy[2] + policy[3] + policy[4] == Approx(1));
  });
  simulation.run_until(model.rounds);
}

TEST_CASE("jobs hold every replication once") {
  for (const char* size : {"brps.small.count=1", "brps.small.count=100", "brps.small.count=5000"}) {
    for (const int replications : {1, 2, 7, 8, 9, 33, 200}) {
      const Model model = small_market({size, fmt::format("replications={}", replications)});
      std::vector<std::uint32_t> covered;
      for (const Job& job : split_into_jobs(model, 2)) {
        covered.insert(covered.end(), job.replications.begin(), job.replications.end());
      }
      CHECK(covered == first_replications(replications));
    }
  }
}

}  // namespace
}  // namespace brpsim
