# Glachant and Saguan, Table IV: the same supply curve, half of it fixed at gate closure.
extends: glachant-saguan-table-2.yaml
name: Flexible and inflexible generators
equilibrium:
  system_sd: 15
  flexible: {cost_slope: 6}
  inflexible: {count: 10, cost_slope: 6}
