# Khalfallah and Rious, results 1 to 5. See docs/validation.md.
version: 1
name: Supply functions and the producers' costs
equilibrium:
  model: supply_function
  penalty: [0, 0.1, 0.2, 0.3]
sweep:
  grid:
    equilibrium.producer_costs: [[40, 40], [40, 60], [20, 80]]
