# A move from two prices to one, valued twice: with behaviour frozen, as a repricing of history would have it, and
# after the BRPs have adapted. The system's imbalance persists, and BRPs see the last one. Under two prices they
# lean against it just enough to stay off its side; under one price, leaning further is paid. The market is illustrative.
#
# Checks that it raises:
#   equilibrium: Frozen BRPs are off their equilibrium by design, and the others see only the sign of the last
#     imbalance.
version: 1
name: rule-change
rounds: 240000
burn_in: 220000      # 100,000 rounds to learn the old rule, and 120,000 to learn the new one
replications: 16

day_ahead: {price: 50}
external_imbalance_mw: {type: normal, sd: 100, autocorrelation: 0.8}

balancing:
  up: [{mw: 30, price: 60}, {mw: 50, price: 80}, {mw: 70, price: 110}, {mw: 100, price: 160}, {mw: 750, price: 250}]
  down: [{mw: 30, price: 40}, {mw: 50, price: 25}, {mw: 70, price: 5}, {mw: 100, price: -30}, {mw: 750, price: -90}]

brps:
  - name: small
    count: 5
    size_mw: 200
    error: &error {type: normal, sd: 0.015}
    options: &options {from: -0.06, to: 0.06, count: 9}
  - {name: medium, count: 3, size_mw: 600, error: *error, options: *options}
  - {name: large, count: 2, size_mw: 1500, error: *error, options: *options}

learners:
  - {name: frozen, type: q_learning, edges: [-60, 0, 60], recency: 0.002, freeze_from: 100000}
  - {name: adapted, type: q_learning, edges: [-60, 0, 60], recency: 0.002}

designs:
  - {name: unchanged, type: two_price}
  - {name: reform, type: two_price}

interventions:
  - {round: 100000, only: reform, design: {type: single}}

log: {level: summary}
