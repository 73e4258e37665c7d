# A night like the one that Scherer, Haubensak and Staake describe: the Swiss spot price at or near 0, a negative price
# in Germany, and some 700 MW left open for eight hours. Only the prices are staged, and they are illustrative. Each of
# the 14 traders decides for itself, from the design's break-even price.
#
# Checks that it raises:
#   ladder: Using up the bids is the incident that this stages.
version: 1
name: swiss-incident-2012
seed: 1
rounds: 96
replications: 32
period: 15min

day_ahead:
  price:  # by hour, as it would be with negative prices
    type: normal
    mean: 0
    sd: 0
    daily_shape: [2, -40, -90, -120, -120, -90, -40, 1, 38, 42, 45, 46, 45, 42, 40, 42, 48, 55, 56, 52, 47, 44, 42, 38]
foreign_market:
  price: {type: normal, mean: -12, sd: 1}
  relative_to_day_ahead: true
  volume_mw: 4000
  import_capacity_mw: 1200

external_imbalance_mw: {type: normal, mean: 0, sd: 100, autocorrelation: 0.9}
balancing:
  up: [{mw: 400, price: 54}, {mw: 150, price: 110}, {mw: 150, price: 160}, {mw: 150, price: 260}]
  down: [{mw: 400, price: 0}, {mw: 450, price: 0}]

brps:
  - {name: suppliers, kind: load, count: 6, size_mw: 1000, error: {type: normal, sd: 0.04, autocorrelation: 0.9},
     learner: {type: fixed}}
strategies:
  - {name: traders, type: import, count: 14, position_limit_mw: 50}

designs:
  - {name: swiss_2009, type: swiss_2009, negative_prices: false}
  - {name: all_remedies, type: swiss_2012, factor_short: 1.3, factor_long: 0.7, base_short: 0, base_long: 0,
     negative_prices: true, zero_imbalance: {threshold_mw: 5, fine: 100}}

log: {level: rounds}
