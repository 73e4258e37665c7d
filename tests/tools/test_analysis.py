import math
from statistics import NormalDist

import numpy as np
import pytest

from markets import BETA, cournot, linear_ladder, newsvendor
from program import market, steady


def audit(brpsim, scenario, *options):
    brpsim.run(scenario)
    return brpsim.json("audit", "log.h5", *options)["cases"][0]


def fixed_cournot(position, **changes):
    scenario = cournot(
        {"type": "fixed", "position": position},
        rounds=40,
        burn_in=0,
        replications=2,
        balancing=linear_ladder(0.02),
        **changes,
    )
    del scenario["brps"][0]["options"]
    return scenario


def test_the_audit_finds_the_cournot_gain(brpsim):
    found = audit(brpsim, fixed_cournot(0))
    gain = BETA * 100**2 * 0.25 / 4
    assert found["groups"]["brp"]["best_position"] == pytest.approx(0.05, abs=0.0005)
    assert found["groups"]["brp"]["gain"]["mean"] == pytest.approx(gain, rel=0.001)
    assert found["nash_gap"]["mean"] == pytest.approx(4 * gain, rel=0.001)


def test_the_audit_finds_nothing_at_the_equilibrium(brpsim):
    # All that is left is the ladder's step: 20 MW * 0.005 EUR/MWh * 0.25 h for each of four BRPs.
    assert 0 <= audit(brpsim, fixed_cournot(0.02))["nash_gap"]["mean"] <= 0.1


def test_the_audit_uses_what_was_learned_and_the_last_design(brpsim):
    scenario = cournot(
        {"type": "forecaster", "price_impact": True},
        rounds=3000,
        burn_in=2900,
        designs=[{"type": "dual"}],
        interventions=[{"round": 1, "design": {"type": "single"}}],
    )
    found = audit(brpsim, scenario)
    assert found["groups"]["brp"]["position"] == pytest.approx(0.02, abs=0.0005)
    assert found["nash_gap"]["mean"] < 2


@pytest.mark.parametrize("replications", [1, 8])
def test_the_audit_finds_the_newsvendor_gain(brpsim, replications):
    # The expected cost is (c_short + c_long) * sd * pdf(z) * h, both at 0 and at the best z.
    z = NormalDist().inv_cdf(0.75)
    gain = 20 * 0.015 * (NormalDist().pdf(0) - NormalDist().pdf(z)) * 0.25
    found = audit(brpsim, newsvendor({"type": "fixed"}, rounds=20000, burn_in=0, replications=replications))
    assert found["groups"]["brp"]["best_position"] == pytest.approx(0.015 * z, abs=0.0005)
    estimate = found["groups"]["brp"]["gain"]
    assert estimate["mean"] == pytest.approx(gain, abs=1.5 * (estimate["high"] - estimate["mean"]))  # 3 standard errors
    assert estimate["high"] - estimate["mean"] < 0.05 * gain


def test_a_small_sample_does_not_inflate_the_gain(brpsim):
    # At the optimum every deviation loses, although the best one of 30 rounds always looks like a gain in them.
    best = 0.015 * NormalDist().inv_cdf(0.75)
    scenario = newsvendor({"type": "fixed", "position": best}, rounds=30, burn_in=0, replications=400)
    assert audit(brpsim, scenario)["nash_gap"]["high"] < 0


def test_the_audit_needs_only_the_log(brpsim):
    brpsim.write("time,mw\n2023-01-01T00:00Z,-100\n2023-01-01T00:15Z,-100\n", "imbalance.csv")
    recorded = {"file": "imbalance.csv", "repeat": True}
    brpsim.run(fixed_cournot(0, start="2023-01-01T00:00Z", external_imbalance_mw=recorded))
    for name in ("imbalance.csv", "scenario.yaml"):
        (brpsim.folder / name).unlink()
    assert brpsim.json("audit", "log.h5")["cases"][0]["nash_gap"]["mean"] == pytest.approx(1250, rel=0.001)
    assert "nash_gap" in brpsim("audit", "log.h5", "--case", "single").stdout


def test_intervals_cover_the_true_value_95_times_in_100(brpsim):
    # One BRP alone in the system: E|S| = 10 * sqrt(2 / pi), and a component of 4 adds 4 * E|S| * 0.25 to its cost.
    true = 10 * math.sqrt(2 / math.pi)
    brp = {**steady("a", 0), "error": {"type": "normal", "sd": 0.01, "autocorrelation": 0.7}}
    name = brpsim.write(
        market(
            brps=[brp],
            replications=5,
            rounds=300,
            burn_in=0,
            log={"level": "summary"},
            designs=[{"type": "single"}, {"type": "additive", "component": 4}],
        )
    )
    covered, drifting = [], 0
    for seed in range(400):
        first, second = brpsim.json("run", name, "--force", "--set", f"seed={seed}")["cases"]
        intervals = first["metrics"]["system_imbalance_mw"], second["metrics"]["brp_cost"]["difference"]
        covered.append([i["low"] <= value <= i["high"] for i, value in zip(intervals, (0, true))])
        drifting += first["convergence"]["status"] != "settled"
    print("coverage", np.mean(covered, axis=0), "false drift alarms", drifting)
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=0.03)  # 2.75 binomial standard errors
    assert drifting <= 10  # at most 1% is expected


def test_a_run_that_is_too_short_is_told_so(brpsim):
    def convergence(**changes):
        return brpsim.run(newsvendor({"type": "newsvendor", "step": 0.0002}, **changes))["cases"][0]["convergence"]

    found = convergence(rounds=4000, burn_in=0)
    assert found["status"] == "drifting"
    assert f"--set rounds={found['suggested_rounds']}" in brpsim("compare", "log.h5").stderr
    assert convergence(rounds=found["suggested_rounds"], burn_in=found["suggested_burn_in"])["settled"]
    assert convergence(rounds=50, burn_in=0)["status"] == "too_short"
    change = [{"round": 22000, "design": {"type": "penalty", "k": 2}}]
    assert convergence(rounds=24000, burn_in=20000, interventions=change)["status"] == "driven"


def test_rankings_across_learners_hold_or_flip(brpsim):
    # The system is short and m = 100. A long BRP earns under one price and a short one pays the same under both,
    # unless the average price of 80 applies.
    learners = [
        {"name": name, "type": "fixed", "position": position, "groups": "a"}
        for name, position in (("long", 0.005), ("short", -0.005))
    ]
    designs = [{"type": "single"}, {"type": "average"}, {"type": "two_price"}, {"type": "penalty", "k": 3}]
    result = brpsim.run(market(brps=[steady("a", 0)], external_imbalance_mw=-25, learners=learners, designs=designs))
    assert result["cases"][4]["name"] == "single@short"
    verdicts = {(r["lower"], r["higher"]): r["verdict"] for r in result["rankings"] if r["metric"] == "brp_cost"}
    assert verdicts["single", "penalty"] == "holds"
    assert verdicts["single", "average"] == "flips"
    assert verdicts["single", "two_price"] == "partly"
    assert "flips: holds under long; reversed under short" in brpsim("compare", "log.h5", "--details").stdout
