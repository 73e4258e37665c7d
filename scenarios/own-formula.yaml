# A proposed rule written as a formula, beside the two that it lies between. `brpsim list variables` shows what a
# formula can use.
version: 1
name: own-formula
rounds: 20000
burn_in: 10000
replications: 16

day_ahead: {price: 50}
external_imbalance_mw: {type: normal, sd: 40, autocorrelation: 0.5}

balancing:
  up: [{mw: 25, price: 60}, {mw: 45, price: 85}, {mw: 430, price: 150}]
  down: [{mw: 25, price: 42}, {mw: 45, price: 25}, {mw: 430, price: -10}]

brps:
  - name: parties
    count: 10
    size_mw: 500
    error: {type: normal, sd: 0.015}
    information: {own: 0.5, system: 0.3}   # the shares of variance that a BRP knows at gate closure
    options: {from: -0.06, to: 0.06, count: 9}
    learner: {type: best_response}

designs:
  - {type: single}
  - {type: two_price}
  - name: proposal     # those who help the system get only a share of the spread, unless it is in real need
    type: formula
    parameters: {share: 0.5, need_mw: 70}
    let:
      reward: "abs(system_imbalance_mw) > need_mw ? 1 : share"
      helping: day_ahead_price + reward * (marginal_price - day_ahead_price)
    price_short: "system_imbalance_mw < 0 ? marginal_price : helping"
    price_long: "system_imbalance_mw > 0 ? marginal_price : helping"
