"""The conformance suite. Every learner that `brpsim list` knows goes through it."""
import json
import subprocess
from statistics import NormalDist

import numpy as np
import pytest

from markets import COURNOT_MW, cournot, newsvendor
from program import PROGRAM, assert_same_bits, market

TYPES = {
    learner["name"]: {parameter["name"] for parameter in learner["parameters"]}
    for learner in json.loads(subprocess.run([PROGRAM, "list", "learners", "--json"], capture_output=True).stdout)[
        "learners"
    ]
}
LEARNERS = [name for name in TYPES if name != "fixed"]
every_learner = pytest.mark.parametrize("learner", LEARNERS)


def position(result, group="brp"):
    return result["cases"][0]["groups"][group]["position"]["mean"]


def short_run(learner, **changes):
    scenario = market(
        **{"rounds": 400, "designs": [{"type": "dual"}], **changes},
        day_ahead={"price": {"type": "normal", "mean": 50, "sd": 5}},
    )
    scenario["brps"][0]["learner"] = learner
    return scenario


@every_learner
@pytest.mark.parametrize("price_impact", [False, True])
def test_same_bits_in_any_batch_and_on_any_instruction_set(brpsim, monkeypatch, learner, price_impact):
    settings = {"type": learner, "risk_aversion": 0.3, "exploration_half_life": 100}
    settings.update(
        {
            key: value
            for key, value in {"price_impact": True, "discount": 0.9, "spread": 0.1}.items()
            if price_impact and key in TYPES[learner]
        }
    )
    brpsim.run(short_run(settings, replications=11))
    wide = brpsim.datasets()
    monkeypatch.setenv("BRPSIM_INSTRUCTION_SET", "scalar")
    brpsim.run(short_run(settings, replications=11))
    assert_same_bits(brpsim.datasets(), wide)
    monkeypatch.delenv("BRPSIM_INSTRUCTION_SET")
    brpsim.run(short_run(settings, replications=1))
    for name in ("dual/agents/cost", "dual/state/values"):
        assert brpsim.datasets()[name].tobytes() == wide[name][:1].tobytes()


@every_learner
def test_stays_finite_and_in_range_through_spikes(brpsim, learner):
    scenario = short_run(
        {"type": learner, "risk_aversion": 1},
        rounds=3000,
        external_imbalance_mw={"type": "student_t", "df": 3, "sd": 40},
    )
    scenario["balancing"].update(shortage_price=1e9, surplus_price=-1e9)
    brpsim.run(scenario)
    log = brpsim.datasets()
    assert np.isfinite(log["dual/state/values"]).all()
    assert np.abs(log["dual/agents/intentional_mw"]).max() <= 4.000001
    if "dual/policies/small/probability" in log:
        assert log["dual/policies/small/probability"].sum(axis=2) == pytest.approx(1, abs=1e-5)


@every_learner
@pytest.mark.parametrize("size_mw", [1, 10000])
def test_defaults_beat_staying_at_zero_at_any_size_despite_spikes(brpsim, learner, size_mw):
    # One period in 740 is short beyond the ladder and costs 3,000, so c_short = 19 and c_long = 5. The expected
    # cost per MWh is then 24 * 0.015 * pdf(0) = 0.1436 at position 0, and 0.103 at best.
    scenario = newsvendor({"type": learner}, size_mw=size_mw, rounds=60000, burn_in=30000)
    scenario["balancing"].update(up=[{"mw": 3000 * size_mw, "price": 80}], shortage_price=3000)
    assert brpsim.run(scenario)["cases"][0]["groups"]["brp"]["cost_per_mwh"]["mean"] < 0.135


def annealed(learner):
    """Exploration has to fade for a rule to reach an optimum and not just hover around it."""
    return {"type": learner, "exploration_half_life": 20000}


# The forecaster fits a parabola to its cost, so the newsvendor's optimum is not its resting point.
@pytest.mark.parametrize("learner", [name for name in LEARNERS if name != "forecaster"])
def test_reaches_the_newsvendor_position(brpsim, learner):
    best = 0.015 * NormalDist().inv_cdf(15 / (15 + 5))
    reached = position(brpsim.run(newsvendor(annealed(learner))))
    print(f"newsvendor {learner} {reached:.4f} {best:.4f}")
    assert reached == pytest.approx(best, abs=0.0025)  # half the step between options


# The newsvendor rule takes prices as given, so it cannot play Cournot.
@pytest.mark.parametrize("learner", [name for name in LEARNERS if name != "newsvendor"])
def test_reaches_the_cournot_equilibrium(brpsim, learner):
    settings = {**annealed(learner), **({"price_impact": True} if "price_impact" in TYPES[learner] else {})}
    scenario = cournot(settings)
    if learner == "ucb":
        # Without noise, UCB learners probe in step with each other, and each takes the joint effect for its own.
        # On a linear ladder, forecast errors leave the equilibrium where it is.
        scenario["brps"][0]["error"] = {"type": "normal", "sd": 0.005}
    reached = 1000 * position(brpsim.run(scenario))
    print(f"cournot {learner} {reached:.2f}")
    assert reached == pytest.approx(COURNOT_MW, abs=1.25)  # half the step between options


@pytest.mark.parametrize("learner", ["fictitious_play", "regret_matching"])
def test_price_takers_compete_the_imbalance_away(brpsim, learner):
    result = brpsim.run(cournot({"type": learner}, rounds=20000, burn_in=10000))
    assert 1000 * position(result) == pytest.approx(25, abs=1)


@every_learner
def test_risk_aversion_shrinks_a_risky_bet(brpsim, learner):
    # Being long earns 10 on average, give or take 20. With A = 2.5 the best position is 10 / (2.5 * 400) = 0.01.
    def bet(aversion):
        scenario = newsvendor({**annealed(learner), "risk_aversion": aversion}, designs=[{"type": "single"}])
        del scenario["brps"][0]["error"]
        return position(brpsim.run(scenario))

    assert bet(0) > 0.026
    assert bet(2.5) == pytest.approx(0.01, abs=0.005)  # one step between options


@every_learner
def test_a_frozen_policy_stays_and_a_later_run_starts_from_it(brpsim, learner):
    first = brpsim.run(newsvendor({"type": learner, "freeze_from": 20000}, rounds=30000, burn_in=20000), log="first.h5")
    # The market now rewards the opposite, which frozen BRPs must ignore.
    turned = {"up": [{"mw": 1e9, "price": 55}], "down": [{"mw": 1e9, "price": 0}]}
    settings = {"type": learner, "start_from": {"log": "first.h5"}}
    frozen = brpsim.run(newsvendor({**settings, "freeze_from": 0}, rounds=10000, burn_in=0, balancing=turned))
    assert position(first) > 0.002
    # A frozen network still reads the published prices, which have changed.
    assert position(frozen) == pytest.approx(position(first), abs=0.0015 if learner == "neural" else 0.0005)
    assert position(brpsim.run(newsvendor(settings, balancing=turned))) < position(first) - 0.005


def test_a_warm_start_must_fit(brpsim):
    brpsim.run(short_run({"type": "q_learning"}), log="first.h5")
    start = {"start_from": {"log": "first.h5"}}
    assert "learned by q_learning" in brpsim.refusal(short_run({"type": "ucb", **start}))
    assert "contexts" in brpsim.refusal(short_run({"type": "q_learning", "context": "hour", **start}))
    scenario = short_run({"type": "q_learning", **start})
    assert "other options" in brpsim.refusal(scenario, "--set", "brps.small.options.count=3")
    assert "'small'" in brpsim.refusal(scenario, "--set", "brps.small.learner.start_from.group=smal")
    larger = brpsim.run(scenario, "--set", "brps.small.count=7", "--set", "replications=9")
    assert larger["cases"][0]["replications"] == 9


def test_all_learners_mix_in_one_market(brpsim):
    groups = [{**market()["brps"][0], "name": name, "learner": {"type": name}} for name in TYPES]
    assert set(brpsim.run(market(brps=groups))["cases"][0]["groups"]) == set(TYPES)


@pytest.mark.parametrize(
    "learner, signal",
    [
        ({"type": "q_learning", "context": "system_state"}, "published"),
        ({"type": "forecaster"}, "published"),
        ({"type": "q_learning", "context": "price_band", "edges": [60]}, "price"),
        ({"type": "q_learning", "context": "hour"}, "hour"),
    ],
)
def test_a_context_is_put_to_use(brpsim, learner, signal):
    # Each signal says whether the system will be short, when a long position pays.
    scenario = newsvendor(
        learner,
        rounds=20000,
        burn_in=0,
        replications=2,
        designs=[{"type": "single"}],
        log={"level": "agents"},
        period="1h",
        start="2023-01-01T00:00:00+05:00",
    )
    scenario["brps"][0]["options"] = [-0.02, 0.02]
    scenario["external_imbalance_mw"]["autocorrelation"] = 0.9
    if signal == "price":
        scenario.update(day_ahead={"price": {"type": "normal", "mean": 60, "sd": 100}})
    if signal == "hour":
        rows = "".join(f"2023-01-01T{hour:02}:00+05:00,{-500 if hour < 6 else 500}\n" for hour in range(24))
        scenario["external_imbalance_mw"] = {"file": brpsim.write("time,mw\n" + rows, "day.csv"), "repeat": True}
    brpsim.run(scenario)
    log = brpsim.datasets()
    go_long = {
        "published": np.roll(log["single/rounds/system_imbalance_mw"][0], 1) < 0,
        "price": log["single/rounds/day_ahead_price"][0] < 60,
        "hour": np.arange(20000) % 24 < 6,
    }[signal]
    assert np.mean((go_long == (log["single/agents/intentional_mw"][0, :, 0] > 0))[10000:]) > 0.8


def test_discounted_q_values_add_up_the_future(brpsim):
    # One option that always costs (50 - 40) * 0.01, so Q = 0.1 / (1 - 0.5).
    scenario = newsvendor(
        {"type": "q_learning", "discount": 0.5, "recency": 0.1},
        rounds=2000,
        burn_in=0,
        external_imbalance_mw=5,
        replications=1,
    )
    scenario["brps"][0].update(options=[0.01], count=1, error={"type": "normal", "sd": 0})
    brpsim.run(scenario)
    assert brpsim.state("two_price")["brps/brp/learner/expected_cost"][1] == pytest.approx(0.2, abs=1e-5)


def test_a_risk_averse_forecaster_retreats_to_zero_not_to_the_middle_of_its_range(brpsim):
    scenario = newsvendor(
        {"type": "forecaster", "risk_aversion": 1000}, rounds=3000, burn_in=2000, designs=[{"type": "single"}]
    )
    scenario["brps"][0]["options"] = [-0.02, 0.1]
    assert position(brpsim.run(scenario)) == pytest.approx(10 / (1000 * 400), abs=2e-5)
