# Batteries chase the imbalance price. How much capacity can a market feed before the profit is gone, what does that do
# to the cost to society, and when do they overshoot? The market is illustrative.
version: 1
name: battery-boom
seed: 1
rounds: 6000
burn_in: 3000
replications: 8
period: 15min
steps: 5

day_ahead: {price: 50}  # constant, so that all profit comes from imbalances
external_imbalance_mw: {type: normal, sd: 140, autocorrelation: 0.7}
external_swings_mw: {type: normal, sd: 50, autocorrelation: 0.7}
balancing:
  up: [{mw: 50, price: 60}, {mw: 50, price: 75}, {mw: 100, price: 100}, {mw: 200, price: 160}, {mw: 4000, price: 300}]
  down: [{mw: 50, price: 40}, {mw: 50, price: 25}, {mw: 100, price: 0}, {mw: 200, price: -60}, {mw: 4000, price: -200}]

brps:
  - name: owners
    count: 2
    size_mw: 1000
    error: {type: normal, sd: 0.02}
    learner: {type: fixed}
    assets:
      - {name: batteries, type: battery, mw: 1, hours: 2, efficiency: 0.9, wear: 3}

designs:
  - {type: single}
  - {type: average}
  - {type: two_price}
sweep:
  grid:
    brps.owners.assets.batteries.mw: [1, 25, 100, 400, 1600]  # for each of the two owners

log: {level: summary}
