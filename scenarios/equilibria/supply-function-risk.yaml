# Khalfallah and Rious, sensitivity to risk aversion. See docs/validation.md.
version: 1
name: Supply functions and risk aversion
equilibrium:
  model: supply_function
  penalty: [0, 0.15]
  producer_costs: [40, 60]
sweep:
  zip:
    equilibrium.producer_risk_aversion: [0.00001, 0.0001, 0.001]
    equilibrium.reseller_risk_aversion: [0.00008, 0.0008, 0.008]
