version: 1
extends: small.yaml
name: designs-and-sweep
steps: 3
external_swings_mw: {type: normal, sd: 5}
forecast: {horizon: 1h, exponent: 0.5, floor: 0.1}
intraday: {price: 55}
designs:
  - {type: single, dead_band: {mw: 2, price: mid}, floor: -400, cap: 900, fee: 0.5, refund: size, gate_closure: 30min}
  - {type: dual, tolerance: {share: 0.001, mw: 1, price: day_ahead, cliff: true}, settlement_period: 5min}
  - {type: two_price, consumption: {type: single}, negative_prices: false}
  - {type: additive, component: 5, threshold_mw: 10, scarcity: {threshold_mw: 20, adder: 10, per_mw: 1}}
  - {type: average, incentive: {component: 2, threshold_mw: 5}, zero_imbalance: {fine: 10, threshold_mw: 1}}
  - {type: penalty, k: 1.2}
  - {type: formula, price_short: marginal_price + wedge, price_long: marginal_price - wedge, parameters: {a: 2},
     let: {wedge: 2 * a}}
  - {type: netherlands}
  - {type: belgium, threshold_mw: 10, alpha_max: 100, alpha_midpoint_mw: 30, alpha_width_mw: 5, fade_short: 300,
     fade_long: -100, fade_width: 100}
  - {type: belgium_2024, dead_band_mw: 5}
  - {type: belgium_2005, threshold_share: 0.02, within: {short_worsening: 1.2}, beyond: {long_worsening: 0.3}}
  - {type: france, k: 0.08}
  - {type: france_2005, k: 0.1}
  - {type: nordic}
  - {type: nordic_2009}
  - {type: germany, least_margin: 5, margin_share: 0.2, full_margin_mw: 50, scarcity_price: 9000, reserve_mw: 200,
     scarce_share: 0.7}
  - {type: germany_2019, small_mwh: 10, small_margin: 50, small_margin_growth: 100, surcharge: 50, surcharge_share: 0.4}
  - {type: great_britain, par_mwh: 2, de_minimis_mwh: 0.2, loss_of_load_probability: 0.001, value_of_lost_load: 5000,
     reserve_from_mw: 10}
  - {type: swiss_2009, a1: 1.2, a2: 0.8, a3: 0.8, a4: 1.2, secondary_mw: 20, secondary_up: 1.1, secondary_down: 0.9}
  - {type: swiss_2012, factor_short: 1.2, factor_long: 0.8, base_short: 8, base_long: 4}
interventions: [{round: 32, only: [france], design: {type: dual}}]
sweep:
  grid: {designs.penalty.k: {from: 1, to: 1.5, step: 0.5}}
  zip: {seed: [3], burn_in: {from: 16, to: 16, count: 1, whole: true}}
  sample: {method: sobol, count: 1, ranges: {designs.additive.component: {from: 1, to: 10, scale: log}}}
log: {level: summary}
