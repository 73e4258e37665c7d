# How does the imbalance price rule change trade in a continuous intraday book? Ten informed BRPs trade with each other,
# with plants that are too slow for the ladder, and with half of each balancing bid. The market is illustrative.
version: 1
name: intraday-book
seed: 1
rounds: 8000
burn_in: 4000
replications: 8

day_ahead: {price: 50}
external_imbalance_mw: {type: normal, sd: 120}
intraday:
  book:
    up: [{mw: 20, price: 2}, {mw: 20, price: 5}, {mw: 20, price: 9}, {mw: 20, price: 14}, {mw: 40, price: 25}]
    down: [{mw: 20, price: -2}, {mw: 20, price: -5}, {mw: 20, price: -9}, {mw: 20, price: -14}, {mw: 40, price: -25}]
balancing:
  up: [{mw: 50, price: 60}, {mw: 50, price: 80}, {mw: 100, price: 110}, {mw: 200, price: 170}, {mw: 2000, price: 300}]
  down: [{mw: 50, price: 40}, {mw: 50, price: 20}, {mw: 100, price: -10}, {mw: 200, price: -70}, {mw: 2000, price: -200}]

brps:
  - name: wind
    count: 10
    size_mw: 600
    error: {type: normal, sd: 0.04}
    information: {own: 0.6, system: 0.4}

designs:
  - {type: single}
  - {type: average}
  - {type: two_price}

log: {level: summary}
