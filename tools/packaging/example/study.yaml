# BRPs lean against a system that is short on average. They go by the sign of their cost alone, so a collar on the
# price changes what they earn, but not how far they lean.
version: 1
rounds: 2000
burn_in: 500
replications: 8
day_ahead: {price: 50}
external_imbalance_mw: {type: normal, mean: -30, sd: 20}
balancing:
  up: [{mw: 20, price: 60}, {mw: 300, price: 120}]
  down: [{mw: 20, price: 40}, {mw: 300, price: 0}]
brps:
  - name: steppers
    count: 4
    size_mw: 500
    error: {type: normal, sd: 0.01}
    learner: {type: stepper}
designs:
  - {type: single}
  - {type: collar, width: 20}
