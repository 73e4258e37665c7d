# Cross-border gaming of the Swiss imbalance price, and the three remedies of Scherer, Haubensak and Staake.
# The rules and the traders' limits are the paper's. Prices, ladder and BRPs are illustrative, not fitted.
#
# Checks that it raises:
#   ladder: Traders who crowd to one side now and then use up the bids, which is the paper's concern.
#   equilibrium: Traders follow the paper's fixed rule, which is not the best that they could do.
version: 1
name: swiss-cross-border
seed: 1
rounds: 20000
burn_in: 4000
replications: 16
period: 15min

day_ahead:
  # As it would be with negative prices. A design with `negative_prices: false` stops it at 0.
  price: {type: normal, mean: 45, sd: 20, autocorrelation: 0.98, daily_shape: [-15, -15, 5, 10, 5, 0, 12, -2]}

foreign_market:
  price: {type: student_t, df: 4, mean: -4, sd: 14, autocorrelation: 0.8}
  relative_to_day_ahead: true
  volume_mw: 1500
  price_impact: 0.005
  import_capacity_mw: {type: normal, mean: 600, sd: 300, autocorrelation: 0.95}
  export_capacity_mw: 1200

external_imbalance_mw: {type: normal, mean: 0, sd: 150, autocorrelation: 0.7}
balancing:  # 400 MW of secondary control each way, then tertiary bids: dear upward, and near 0 downward
  up: [{mw: 400, price: 54}, {mw: 150, price: 110}, {mw: 150, price: 160}, {mw: 150, price: 260}]
  down: [{mw: 400, price: 36}, {mw: 150, price: 12}, {mw: 150, price: 5}, {mw: 150, price: 0}]
security: {up_mw: 550, down_mw: 550}

brps:
  - {name: utilities, kind: load_and_production, count: 4, size_mw: 1500, error: {type: normal, sd: 0.03},
     options: {from: -0.02, to: 0.02, count: 5}, learner: {type: softmax}}
  - {name: suppliers, kind: load, count: 6, size_mw: 300, error: {type: normal, sd: 0.04}, learner: {type: fixed}}

strategies:  # traders of up to 50 MW and 20% of the foreign volume each
  - {name: importers, type: import, count: 6}  # at the design's break-even: 0.56 under swiss_2009
  - {name: exporters, type: export, count: 6, price_floor: 10}  # 1.56
  - name: learner
    type: import
    options: {from: 0.2, to: 1, count: 21}
    learner: {type: fictitious_play}

designs:  # worst-of pricing keeps the factors of 2009, so that only the rule changes
  - {name: swiss_2009, type: swiss_2009, negative_prices: false}
  - {name: worst_of_pricing, type: swiss_2012, factor_short: 1.3, factor_long: 0.7, base_short: 0, base_long: 0,
     negative_prices: false}
  - {name: trader_fines, type: swiss_2009, negative_prices: false, zero_imbalance: {threshold_mw: 5, fine: 100}}
  - {name: negative_prices, type: swiss_2009, negative_prices: true}
  - {name: all_remedies, type: swiss_2012, factor_short: 1.3, factor_long: 0.7, base_short: 0, base_long: 0,
     negative_prices: true, zero_imbalance: {threshold_mw: 5, fine: 100}}

log: {level: rounds}
