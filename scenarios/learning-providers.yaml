# Balancing providers learn their mark-ups while BRPs learn their positions, so the ladder answers the BRPs and they
# answer it. Marginal pay is set against pay-as-bid, under one price and under two. The market is illustrative.
#
# Checks that it raises:
#   equilibrium: The BRPs choose without forecasts, since the study is about the providers.
version: 1
name: learning-providers
rounds: 60000
burn_in: 40000
replications: 16

day_ahead: {price: 50}
external_imbalance_mw: {type: normal, sd: 30}

balancing:           # a backstop behind the providers
  up: [{mw: 500, price: 200}]
  down: [{mw: 500, price: -100}]

providers:
  - name: cheap_up
    count: 4
    up_mw: 10
    up_cost: 55
    options: &markups {from: 0, to: 60, count: 13}
    learner: &learner {type: epsilon_greedy, epsilon: 0.2, exploration_half_life: 10000}
  - {name: dear_up, count: 6, up_mw: 15, up_cost: 80, options: *markups, learner: *learner}
  - {name: cheap_down, count: 4, down_mw: 10, down_value: 45, options: *markups, learner: *learner}
  - {name: dear_down, count: 6, down_mw: 15, down_value: 25, options: *markups, learner: *learner}

brps:
  - name: parties
    count: 10
    size_mw: 600
    error: {type: normal, sd: 0.015}
    options: {from: -0.02, to: 0.02, count: 9}
    learner: {type: policy_gradient}

designs: [{type: single}, {type: two_price}]
sweep:
  grid: {balancing.remuneration: [marginal, as_bid]}

log: {level: summary}
