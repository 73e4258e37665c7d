version: 1
extends: small.yaml
name: search
replications: 4
designs: [{type: penalty, k: 1.2}]
learners:
  - {name: warm, type: softmax, groups: learning, start_from: {log: ../finished.h5, case: single, group: learning}}
  - {type: ucb}
replicate_until: {metric: brp_cost, of: difference, half_width: 1000, max: 8}
optimize:
  design: penalty@warm
  parameters: {k: {from: 1, to: 2}}
  minimize: abs_system_imbalance_mw
  maximize: tso_balance
  constraints: [{metric: short_share, at_least: 0, at_most: 1}]
  evaluations: 8
  points: 2
log: {level: summary}
