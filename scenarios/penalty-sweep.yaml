# How the penalty factor and the size of forecast errors change what BRPs pay and do.
extends: settlement-designs.yaml
name: penalty-sweep
replications: 16
designs: [{type: single}, {type: penalty, k: 1.2}]
sweep:
  grid:
    designs.penalty.k: {from: 1, to: 1.6, step: 0.15}
    brps.*.error.sd: [0.01, 0.015, 0.02]
log: {level: summary}
