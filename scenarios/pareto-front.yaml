# A search that trades the BRPs' cost against the system's imbalance. The rule is one price, a multiple of
# the marginal spread. A higher multiple pays more for helping the system, but its risk makes BRPs help less.
# BRPs see the last imbalance and relearn for every candidate. The market is illustrative.
extends: own-formula.yaml
name: pareto-front
rounds: 6000
burn_in: 3000
external_imbalance_mw: {sd: 80, autocorrelation: 0.85}

brps:
  - name: parties
    count: 10
    size_mw: 500
    error: {type: normal, sd: 0.015}
    options: {from: -0.04, to: 0.04, count: 9}
    learner: {type: forecaster, price_impact: true, risk_aversion: 0.5}

designs:
  - name: proposal
    type: formula
    parameters: {multiple: 1}
    price_short: day_ahead_price + multiple * (marginal_price - day_ahead_price)

optimize:
  parameters:
    multiple: {from: 0.1, to: 3}
  minimize: [brp_cost, abs_system_imbalance_mw]
  evaluations: 40
  points: 8
