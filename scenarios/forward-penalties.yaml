# Retailers and generators learn their forward positions under imbalance penalties, with the parameters of Glachant and
# Saguan's Table I. The system's demand has a standard deviation of 10 MW at the near gate and 20 MW at the far one.
version: 1
name: forward-penalties
rounds: 60000
burn_in: 40000
replications: 8
period: 1h

day_ahead:
  forward:
    retail_price: 35
    flexible: {count: 10, cost_slope: 3, risk_aversion: 0.1}
    retailers: [{brp: A, risk_aversion: 0.02}, {brp: B, risk_aversion: 0.02}]

forecast: {horizon: 1h}

brps:                # a positive error is demand below the forecast
  - {name: A, size_mw: 66.666667, error: {type: two_point, p_high: 0.8, sd: 0.106066}}
  - {name: B, size_mw: 33.333333, error: {type: two_point, p_high: 0.8, sd: 0.212132}}

designs:
  - {name: near_1.0, type: penalty, k: 1, gate_closure: 1h}
  - {name: near_1.2, type: penalty, k: 1.2, gate_closure: 1h}
  - {name: near_1.4, type: penalty, k: 1.4, gate_closure: 1h}
  - {name: far_1.0, type: penalty, k: 1, gate_closure: 4h}
  - {name: far_1.2, type: penalty, k: 1.2, gate_closure: 4h}
  - {name: far_1.4, type: penalty, k: 1.4, gate_closure: 4h}

log: {level: summary}
