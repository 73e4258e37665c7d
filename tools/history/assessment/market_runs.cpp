#include "tools/history/assessment/market_runs.hpp"

#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/simulation/simulation.hpp"
#include "tools/analysis/deviation.hpp"

namespace brpsim {

Model model_of(const Experiment& experiment, std::size_t regime) { return final_market(experiment.model(regime)); }

State learned_state(const Model& model, std::int64_t rounds, const std::atomic<bool>& stop) {
  Model lasting = model;
  lasting.rounds = rounds;
  lasting.burn_in = 0;
  Simulation simulation(lasting, Batch(model.seed, {0}));
  for (std::int64_t round = 0; round < rounds && !stop;) simulation.run_until(round = std::min(round + 1000, rounds));
  return simulation.save(0);
}

Outcome measure(const FittedMarket& market, const Model& model, const State& learned, const std::atomic<bool>& stop,
                const Outcome* held) {
  Model frozen = frozen_model(model);
  frozen.rounds -= std::exchange(frozen.burn_in, 0);
  Simulation simulation(frozen, Batch(model.seed | static_cast<std::uint64_t>(AuditSample::valuing), {0}), {learned},
                        0);
  Zone& zone = simulation.zone();
  const ByLane<const double> imbalance_mw = zone.metric("system_imbalance_mw");
  const ByLane<const double> price_short = zone.metric("price_short");
  const ByLane<const double> price_long = zone.metric("price_long");
  const std::size_t block = days_in_a_run * market.days.fitted.per_day();
  const std::size_t metrics = quantities_of(model).size();
  Outcome outcome;
  outcome.block_means.assign(metrics, std::vector<double>((market.rounds() + block - 1) / block));
  std::vector<double> counts(outcome.block_means.front().size());
  for (std::int64_t round = 0; round < frozen.rounds && !stop; ++round) {
    for (std::size_t next = outcome.positions.size(); Decision & decision : zone.decisions) {
      for (std::size_t brp = 0; held != nullptr && brp < decision.cells().members; ++brp)
        decision.hold(brp, held->positions[next++]);
    }
    simulation.run_until(round + 1);
    for (const Decision& decision : zone.decisions)
      std::copy_n(decision.choices().data(), decision.cells().members, std::back_inserter(outcome.positions));
    outcome.imbalance_mw.push_back(imbalance_mw[0]);
    outcome.spread.push_back((imbalance_mw[0] > 0 ? price_long : price_short)[0] - zone.day_ahead_price[0]);
    outcome.intraday_spread.push_back(zone.intraday_premium(0));
    const std::size_t at = static_cast<std::size_t>(round) % market.rounds() / block;
    ++counts[at];
    for (std::size_t metric = 0; metric < metrics; ++metric)
      outcome.block_means[metric][at] += simulation.readings()[metric][0];
  }
  for (std::vector<double>& blocks : outcome.block_means) {
    double& mean = outcome.means.emplace_back();
    for (std::size_t at = 0; at < blocks.size(); ++at) {
      mean += blocks[at] / static_cast<double>(frozen.rounds);
      blocks[at] /= counts[at];
    }
  }
  return outcome;
}

}  // namespace brpsim
