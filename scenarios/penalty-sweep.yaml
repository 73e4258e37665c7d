# How the penalty factor and the size of forecast errors change what BRPs pay and do.
# These BRPs know nothing when they choose. The sizes and the ladder are illustrative.
#
# Checks that it raises:
#   equilibrium: Softmax keeps exploring, which costs it something.
#   identical: `single` does not read k, and `penalty` at k = 1 is `single`.
version: 1
name: penalty-sweep
seed: 1
rounds: 20000
burn_in: 10000
replications: 16
period: 15min

day_ahead:
  price: 50          # or a random process, or {file: prices.csv, column: NAME}

external_imbalance_mw: 0

balancing:
  up:                # the operator pays these when the system is short
    - {mw: 10, price: 55}
    - {mw: 15, price: 62}
    - {mw: 20, price: 75}
    - {mw: 25, price: 95}
    - {mw: 40, price: 130}
    - {mw: 190, price: 200}
  down:              # these pay the operator when it is long
    - {mw: 10, price: 45}
    - {mw: 15, price: 40}
    - {mw: 20, price: 32}
    - {mw: 25, price: 22}
    - {mw: 40, price: 5}
    - {mw: 190, price: -30}
  remuneration: marginal

brps:                # errors and options are fractions of size; positive is long
  - name: small
    count: 5
    size_mw: 200
    error: {type: normal, sd: 0.015}
    options: {from: -0.02, to: 0.02, count: 9}
    learner: {type: softmax, recency: 0.01, temperature: 0.015}
  - name: medium
    count: 3
    size_mw: 600
    error: {type: normal, sd: 0.015}
    options: {from: -0.02, to: 0.02, count: 9}
    learner: {type: softmax, recency: 0.01, temperature: 0.015}
  - name: large
    count: 2
    size_mw: 1500
    error: {type: normal, sd: 0.015}
    options: {from: -0.02, to: 0.02, count: 9}
    learner: {type: softmax, recency: 0.01, temperature: 0.015}

designs: [{type: single}, {type: penalty, k: 1.2}]
sweep:
  grid:
    designs.penalty.k: {from: 1, to: 1.6, step: 0.15}
    brps.*.error.sd: [0.01, 0.015, 0.02]
log: {level: summary}
