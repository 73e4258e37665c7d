version: 1
name: forward
rounds: 20
period: 1h
day_ahead:
  forward:
    retail_price: 35
    flexible: {count: 10, cost_slope: 3, risk_aversion: 0.1}
    inflexible: {count: 5, cost_slope: 3}
    retailers: [{brp: A, risk_aversion: 0.02}]
    warm_up: 20
    recency: 0.01
brps: [{name: A, size_mw: 100, error: {type: two_point, p_high: 0.8, sd: 0.1}}]
designs: [{type: penalty, k: 1.2}]
