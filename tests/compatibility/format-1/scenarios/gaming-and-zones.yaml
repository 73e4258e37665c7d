version: 1
extends: base.yaml
name: gaming-and-zones
rounds: 96
burn_in: 16
replications: 3
steps: 900
intraday: {price: {type: normal, sd: 5, autocorrelation: 0.5}, relative_to_day_ahead: true}
external_imbalance_mw: {type: student_t, df: 5, mean: -5, sd: 25, autocorrelation: 0.6, daily_shape: [-5, 5]}
external_swings_mw: {type: normal, sd: 8, autocorrelation: 0.9}
brps:
  - {name: softmax, count: 2, kind: load_and_production, size_mw: 200, production_share: 0.3, position_account: both,
     error: {type: student_t, df: 6, mean: 0.001, sd: 0.02, autocorrelation: 0.4},
     swings: {type: normal, sd: 0.01, autocorrelation: 0.5}, options: {from: -0.02, to: 0.02, count: 3},
     learner: {type: softmax, recency: 0.02, temperature: 0.1, risk_aversion: 0.1, exploration_half_life: 50}}
  - {name: greedy, kind: load, size_mw: 100, error: {type: two_point, p_high: 0.3, sd: 0.02}, options: [-0.02, 0.02],
     learner: {type: epsilon_greedy, epsilon: 0.2, recency: 0.01, freeze_from: 80}}
  - {name: ucb, kind: production, size_mw: 100, options: [-0.02, 0.02], learner: {type: ucb, discount: 0.99, bonus: 2}}
  - {name: roth, kind: trader, size_mw: 100, options: [-0.02, 0.02],
     learner: {type: roth_erev, recency: 0.01, experimentation: 0.01, tolerance: 3}}
  - {name: regret, size_mw: 100, options: [-0.02, 0.02],
     learner: {type: regret_matching, recency: 0.01, epsilon: 0.1, price_impact: true}}
  - {name: fictitious, size_mw: 100, options: [-0.02, 0.02], learner: {type: fictitious_play, recency: 0.01}}
  - {name: ewa, size_mw: 100, options: [-0.02, 0.02],
     learner: {type: ewa, imagination: 0.9, retention: 0.99, cumulation: 0.1, sensitivity: 10}}
  - {name: q, size_mw: 100, options: [-0.02, 0.02],
     learner: {type: q_learning, context: price_band, edges: [50, 70], discount: 0.5}}
  - {name: gradient, size_mw: 100, options: [-0.02, 0.02], learner: {type: policy_gradient, step: 0.01, spread: 0.2}}
  - {name: newsvendor, size_mw: 100, options: [-0.02, 0.02], learner: {type: newsvendor, step: 0.01, spread: 0.1}}
  - {name: forecaster, size_mw: 100, options: [-0.02, 0.02], learner: {type: forecaster, forgetting: 0.99}}
  - {name: steady, size_mw: 1000, learner: {type: fixed, position: 0.004}}
error_correlation: {groups: [softmax, greedy], matrix: [[0.5, 0.2], [0.2, 0.5]]}
foreign_market:
  price: {type: normal, sd: 15, autocorrelation: 0.5}
  relative_to_day_ahead: true
  price_impact: 0.05
  volume_mw: 200
  import_capacity_mw: 40
  export_capacity_mw: {type: normal, mean: 40, sd: 2}
strategies:
  - {type: import, name: importers, count: 2, coefficient: 0.9, position_limit_mw: 5, market_share: 0.1, price_floor: 0}
  - {type: export, position_limit_mw: 5, options: [1, 1.2], learner: {type: softmax}, by_hour: true}
  - {type: self_activation, mw: 3, direction: up, price: 85, cost: 50, open_mw: 2, intensity: 0.5}
  - {type: non_delivery, mw: 3, direction: down, penalty: 5}
  - {type: boundary_ramp, schedule_mw: [10, 20, 15, 5], intensity: 0.5}
  - {type: uncovered_outage, mw: 10, probability: 0.1, rounds: 6, premium: 8}
  - {type: real_time, mw: 4, down_mw: 3, mwh: 8, ramp_mw_per_min: 2, efficiency: 0.9, wear: 1, restore: 0.2,
     signal: imbalance, threshold: 2, full_at: 20}
security: {up_mw: 60, down_mw: 60}
zone: north
zones:
  - name: south
    design: {type: belgium}
    day_ahead: {price: 45}
    external_imbalance_mw: {type: normal, sd: 30, autocorrelation: 0.3}
    external_swings_mw: {type: normal, sd: 5}
    balancing: {up: [{mw: 400, price: 30}], down: [{mw: 400, price: -30}], relative_to_day_ahead: true}
    brps: [{name: suppliers, count: 2, size_mw: 300, error: {type: normal, sd: 0.02}, options: [-0.01, 0.01],
            learner: {type: softmax}}]
    error_correlation: 0.2
borders: [{from: north, to: south, capacity_mw: 15, back_mw: {type: normal, mean: 15, sd: 1, autocorrelation: 0.5}}]
designs:
  - {name: dutch, type: netherlands, component: 1, reset: {target_mw: 10, step: 1, every: 6h}, cooperation: netting,
     publication_delay: 10s}
interventions:
  - {round: 8, outage: {brp: softmax, member: 1, mw: 10, periods: 70}}
  - {round: 20, only: dutch, balancing: {remuneration: as_bid}}
log: {level: rounds, every: 4}
