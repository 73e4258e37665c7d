version: 1
name: competitive
equilibrium:
  model: competitive
  penalty: [1, 1.2]
  retail_price: 35
  flexible: {count: 10, cost_slope: 3, risk_aversion: 0}
  inflexible: {count: 0, cost_slope: 3}
  retailers:
    - {name: A, risk_aversion: 0.02, demand: {mean: 60, sd: 4, p_low: 0.8}}
    - {name: B, risk_aversion: 0.02, demand: [{mw: 35, probability: 0.5}, {mw: 45, probability: 0.5}]}
sweep: {grid: {equilibrium.retail_price: [35, 40]}}
