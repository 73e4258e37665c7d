# What a penalty costs as gate closure moves away from delivery. Use --report for the charts.
extends: glachant-saguan-table-2.yaml
name: Gate closure and the penalty
sweep:
  grid:
    equilibrium.system_sd: {from: 10, to: 20, step: 2}
