# `brpsim optimize` on this file trades the BRPs' cost against the system's imbalance. The rule pays a bonus for helping
# the system and charges a surcharge for worsening it, both as multiples of the spread, and the operator must not lose.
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
    parameters: {helping: 0.1, worsening: 1}
    let: {spread: marginal_price - day_ahead_price}
    price_short: "day_ahead_price + spread * (system_imbalance_mw < 0 ? worsening : helping)"
    price_long: "day_ahead_price + spread * (system_imbalance_mw > 0 ? worsening : helping)"

optimize:
  parameters:
    helping: {from: 0, to: 0.2}
    worsening: {from: 0.2, to: 4}
  minimize: [brp_cost, abs_system_imbalance_mw]
  constraints: [{metric: tso_balance, at_least: 0}]
  evaluations: 100
  points: 8
