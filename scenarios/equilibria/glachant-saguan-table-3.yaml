# Glachant and Saguan, Table III.
extends: glachant-saguan-table-2.yaml
name: Far gate closure
equilibrium:
  system_sd: 20
