version: 1
name: supply-function
equilibrium:
  model: supply_function
  penalty: 0.15
  producer_costs: [40, 60]
  cost_curvature: 0.02
  supply_slope: 0.02
  demand_slope: 0.02
  demand_spread: 0.2
  producer_risk_aversion: 0.0001
  reseller_risk_aversion: 0.0008
  retail_price: 120
  offer_min: 20
  offer_max: 100
  bid_min: 0
  price_cap: 120
