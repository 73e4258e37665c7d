version: 1
extends: base.yaml
name: small
rounds: 48
burn_in: 16
replications: 2
external_imbalance_mw: {file: series.csv, column: imbalance_kw, unit: kW, positive: long, repeat: 4h}
brps:
  - {name: learning, count: 2, size_mw: 200, error: {type: normal, sd: 0.015},
     options: {from: -0.02, to: 0.02, count: 3}, learner: {type: softmax}}
  - {name: steady, size_mw: 1000, learner: {type: fixed, position: 0.004}}
designs: [{type: single}, {type: two_price}]
log: {level: agents}
