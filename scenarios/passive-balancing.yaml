# Batteries react within the quarter-hour to the published imbalance price. How much of that helps, and how does it
# depend on the delay of the publication? The market is illustrative.
#
# Checks that it raises:
#   identical: With no batteries, nobody reads the publication, so its delay changes nothing.
version: 1
name: passive-balancing
seed: 1
rounds: 2100
burn_in: 100
replications: 8
period: 15min
steps: 15

day_ahead: {price: 50}
external_imbalance_mw: {type: normal, mean: 0, sd: 140, autocorrelation: 0.7}
external_swings_mw: {type: normal, sd: 60, autocorrelation: 0.9}
balancing:
  up: [{mw: 50, price: 60}, {mw: 50, price: 75}, {mw: 100, price: 100}, {mw: 200, price: 160}, {mw: 1200, price: 300}]
  down: [{mw: 50, price: 40}, {mw: 50, price: 25}, {mw: 100, price: 0}, {mw: 200, price: -60}, {mw: 1200, price: -200}]
security: {up_mw: 400, down_mw: 400}

brps:
  - {name: suppliers, count: 4, size_mw: 1000, error: {type: normal, sd: 0.02}, learner: {type: fixed}}
strategies:
  - name: batteries  # the whole fleet, as one party
    type: real_time
    mw: 100
    mwh: 800
    ramp_mw_per_min: 100
    efficiency: 0.9
    wear: 5
    signal: price
    threshold: 20  # full power once the price is this far from day-ahead

designs:
  - {name: no_delay, type: single, publication_delay: 0min}
  - {name: 2min, type: single, publication_delay: 2min}
  - {name: 5min, type: single, publication_delay: 5min}
  - {name: 15min, type: single, publication_delay: 15min}
sweep:
  grid:
    strategies.batteries.mw: [0, 25, 50, 100, 200, 400]

log: {level: summary}
