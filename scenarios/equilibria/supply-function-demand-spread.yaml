# Khalfallah and Rious, sensitivity to the spread of demand. See docs/validation.md.
version: 1
name: Supply functions and the spread of demand
equilibrium:
  model: supply_function
  penalty: [0, 0.15]
  producer_costs: [40, 60]
sweep:
  grid:
    equilibrium.demand_spread: [0.02, 0.1, 0.2]
