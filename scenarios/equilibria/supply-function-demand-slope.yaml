# Khalfallah and Rious, sensitivity to the slope of the bid. See docs/validation.md.
version: 1
name: Supply functions and the slope of the bid
equilibrium:
  model: supply_function
  penalty: [0, 0.15]
  producer_costs: [40, 60]
sweep:
  grid:
    equilibrium.demand_slope: [0.01, 0.02, 0.08]
