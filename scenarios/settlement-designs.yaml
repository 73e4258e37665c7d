# Six imbalance settlement designs, each tried on the same ten BRPs, with the same errors, forecasts and signals.
# All figures are illustrative. `brpsim list keys` explains every key.
version: 1
name: settlement-designs
seed: 1
rounds: 20000        # settlement periods
burn_in: 10000       # left out of the metrics, while the BRPs learn
replications: 32
period: 15min

day_ahead:
  price: 50          # or a random process, or {file: prices.csv, column: NAME}

intraday:            # where BRPs buy their positions; each MW of their net purchase raises the price by `impact`
  market: {impact: 0.2, half_spread: 0.5}

external_imbalance_mw: {type: normal, sd: 50}   # the rest of the system, which does not respond

balancing:
  up:                # the operator pays these when the system is short
    - {mw: 10, price: 55}
    - {mw: 15, price: 62}
    - {mw: 20, price: 75}
    - {mw: 25, price: 95}
    - {mw: 40, price: 130}
    - {mw: 390, price: 200}
  down:              # these pay the operator when it is long
    - {mw: 10, price: 45}
    - {mw: 15, price: 40}
    - {mw: 20, price: 32}
    - {mw: 25, price: 22}
    - {mw: 40, price: 5}
    - {mw: 390, price: -30}
  remuneration: marginal

# Errors and options are fractions of size; positive is long. At gate closure a BRP has forecast the share `own` of its
# error's variance, and has a signal that explains the share `system` of the external imbalance.
# For best_response, the options' ends are its limits.
brps:
  - name: small
    count: 5
    size_mw: 200
    error: {type: normal, sd: 0.015}
    information: {own: 0.4, system: 0.2}
    options: {from: -0.05, to: 0.05, count: 21}
    learner: {type: best_response}
  - name: medium
    count: 3
    size_mw: 600
    error: {type: normal, sd: 0.015}
    information: {own: 0.5, system: 0.4}
    options: {from: -0.05, to: 0.05, count: 21}
    learner: {type: best_response}
  - name: large
    count: 2
    size_mw: 1500
    error: {type: normal, sd: 0.015}
    information: {own: 0.6, system: 0.6}
    options: {from: -0.05, to: 0.05, count: 21}
    learner: {type: best_response}

designs:             # the first is the baseline of the paired differences
  - {name: single, type: single}
  - {name: dual, type: dual}
  - {name: two_price, type: two_price}
  - {name: additive, type: additive, component: 5, threshold_mw: 0}
  - {name: average, type: average}
  - {name: penalty, type: penalty, k: 1.2}

log: {level: rounds, every: 10}   # summary, rounds or agents; metrics always use every round
