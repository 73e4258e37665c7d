# Two zones with designs of their own: kept apart, netting their imbalances, or sharing one merit order.
# The south is larger and has cheaper bids. Both are illustrative.
#
# Checks that it raises:
#   equilibrium: These BRPs choose without forecasts and ignore the last published imbalance, so they leave money on
#     the table.
version: 1
name: two-zone-netting
seed: 1
rounds: 8000
burn_in: 4000
replications: 16
period: 15min
steps: 3

zone: north
day_ahead: {price: 50}
external_imbalance_mw: {type: normal, mean: 0, sd: 90, autocorrelation: 0.6}
external_swings_mw: {type: normal, sd: 40}
balancing:
  up: [{mw: 50, price: 62}, {mw: 50, price: 75}, {mw: 100, price: 100}, {mw: 600, price: 180}]
  down: [{mw: 50, price: 38}, {mw: 50, price: 25}, {mw: 100, price: 0}, {mw: 600, price: -80}]
brps:
  - {name: suppliers, count: 8, size_mw: 1000, error: {type: normal, sd: 0.02},
     options: {from: -0.01, to: 0.01, count: 5}, learner: {type: softmax}}

zones:
  - name: south
    design: {type: average}
    external_imbalance_mw: {type: normal, mean: 0, sd: 180, autocorrelation: 0.6}
    external_swings_mw: {type: normal, sd: 60}
    balancing:
      up: [{mw: 150, price: 58}, {mw: 150, price: 68}, {mw: 200, price: 90}, {mw: 1000, price: 150}]
      down: [{mw: 150, price: 42}, {mw: 150, price: 32}, {mw: 200, price: 10}, {mw: 1000, price: -50}]
    brps:
      - {name: suppliers, count: 12, size_mw: 1500, error: {type: normal, sd: 0.02},
         options: {from: -0.01, to: 0.01, count: 5}, learner: {type: softmax}}
borders:
  - {from: north, to: south, capacity_mw: 200}

designs:  # the north's
  - {name: apart, type: netherlands, cooperation: apart}
  - {name: netting, type: netherlands, cooperation: netting}
  - {name: common_merit_order, type: netherlands, cooperation: common_merit_order}

log: {level: rounds}
