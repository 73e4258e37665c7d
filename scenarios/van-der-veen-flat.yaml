# The six designs of van der Veen, Abbasy and Hakvoort under five learners, on a nearly flat ladder.
# docs/validation.md sets the results beside the authors' findings. Learners keep their default parameters.
#
# Checks that it raises:
#   equilibrium: The authors' kinds of learner keep exploring, so most stay off an equilibrium.
#   ranking: The designs cost society nearly the same here, so the learner can turn their order.
#   settled: Roth-Erev learns ever more slowly, and still creeps at the end.
version: 1
name: van-der-veen-flat
rounds: 100000
burn_in: 80000       # Roth-Erev is the slowest to settle
replications: 16
day_ahead: {price: 50}

balancing:
  up:
    - {mw: 10, price: 55}
    - {mw: 15, price: 56}
    - {mw: 20, price: 57}
    - {mw: 25, price: 58}
    - {mw: 40, price: 59}
    - {mw: 190, price: 60}
  down:
    - {mw: 10, price: 45}
    - {mw: 15, price: 44}
    - {mw: 20, price: 43}
    - {mw: 25, price: 42}
    - {mw: 40, price: 41}
    - {mw: 190, price: 40}

brps:
  - name: small
    count: 5
    size_mw: 200
    error: &error {type: normal, sd: 0.015}
    options: &options {from: -0.02, to: 0.02, count: 9}
  - {name: medium, count: 3, size_mw: 600, error: *error, options: *options}
  - {name: large, count: 2, size_mw: 1500, error: *error, options: *options}

learners:
  - {type: softmax}
  - {type: epsilon_greedy}
  - {type: roth_erev}
  - {type: regret_matching, price_impact: true}
  - {type: policy_gradient}

designs:
  - {type: single}
  - {type: dual}
  - {type: two_price}
  - {type: additive, component: 5}
  - {type: average}
  - {type: penalty, k: 1.2}

log: {level: summary}
