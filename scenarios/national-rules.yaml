# One market under each country's current imbalance price rule. docs/designs.md says how far each rule is confirmed.
# The market is illustrative and of about Belgium's size; thresholds in MW keep their national values.
#
# Checks that it raises:
#   identical: On one ladder that is never scarce, the Nordic and the Swiss rule give the same price.
version: 1
name: national-rules
rounds: 16000
burn_in: 8000
replications: 16
period: 15min
steps: 15            # the imbalance moves from minute to minute, so regulation can go both ways in a period

day_ahead:
  price: {type: normal, mean: 80, sd: 25, autocorrelation: 0.98}
intraday:
  price: {type: normal, sd: 10, autocorrelation: 0.8}
  relative_to_day_ahead: true
  market: {impact: 0.15, half_spread: 0.5}

external_imbalance_mw: {type: student_t, df: 6, sd: 120, autocorrelation: 0.6}
external_swings_mw: {type: normal, sd: 70, autocorrelation: 0.85}

balancing:
  relative_to_day_ahead: true
  up:
    - {mw: 50, price: 15}
    - {mw: 100, price: 40}
    - {mw: 150, price: 80}
    - {mw: 200, price: 150}
    - {mw: 2500, price: 400}
  down:
    - {mw: 50, price: -15}
    - {mw: 100, price: -35}
    - {mw: 150, price: -65}
    - {mw: 200, price: -110}
    - {mw: 2500, price: -250}

brps:
  - name: small
    count: 5
    size_mw: 400
    error: &error {type: normal, sd: 0.02, autocorrelation: 0.6}
    information: &known {own: 0.5, system: 0.3}
    options: &options {from: -0.08, to: 0.08, count: 9}
    learner: &learner {type: best_response}
  - {name: medium, count: 3, size_mw: 1200, error: *error, information: *known, options: *options, learner: *learner}
  - {name: large, count: 2, size_mw: 3000, error: *error, information: *known, options: *options, learner: *learner}

designs:
  - {type: nordic_2025}
  - {type: netherlands}
  - {type: belgium_2024}
  - {type: france}
  - {type: germany, reserve_mw: 1500}
  - {type: great_britain}
  - {type: swiss_2026}

log: {level: rounds, every: 10}
