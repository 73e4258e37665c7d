"""best_response finds equilibria that are known from elsewhere, with no parameter set."""
import math
from statistics import NormalDist

import numpy as np
import pytest

from informed import Informed, means, seeded_markets
from markets import COURNOT_MW, cournot, newsvendor
from program import assert_same_bits, market

BEST_RESPONSE = {"type": "best_response"}
COARSE = {
    "up": [{"mw": 50, "price": 60}, {"mw": 100, "price": 120}, {"mw": 2000, "price": 300}],
    "down": [{"mw": 50, "price": 40}, {"mw": 100, "price": 10}, {"mw": 2000, "price": -50}],
}


def gap_shares(brpsim, rounds):
    cases = brpsim.json("audit", "log.h5", "--no-strategies", "--rounds", rounds)["cases"]
    return {case["name"]: case["nash_gap_share"] for case in cases}


def test_the_closed_form_gives_the_figures_worked_out_by_hand():
    assert list(Informed().exact().values()) == pytest.approx([0.8, 0.178, 64.95, 1651], rel=0.002)


@pytest.mark.parametrize("known", [Informed(), *seeded_markets([1, 2, 5, 12, 25, 50])], ids=lambda known: known.count)
def test_it_reaches_the_single_price_equilibrium(brpsim, known):
    found = means(brpsim.run(known.scenario()))
    assert {name: found[name] for name in known.exact()} == pytest.approx(known.exact(), rel=0.02)
    assert gap_shares(brpsim, 5000)["single"] < 0.01


def test_it_reaches_the_curved_policy_of_two_prices(brpsim):
    # The figures are from iterated best responses on a grid.
    scenario = Informed().scenario(designs=[{"type": "two_price"}], log={"level": "agents", "every": 3})
    found = means(brpsim.run(scenario))
    assert (found["abs_system_imbalance_mw"], found["system_cost"]) == pytest.approx((76.3, 2041), rel=0.03)
    logged = brpsim.datasets()
    names = ("intentional", "forecast", "signal")
    q, f, m = (logged[f"two_price/agents/{name}_mw"][:, 3400:].ravel() for name in names)
    near_0 = (abs(f) < 15) & (abs(m) < 60)
    a, b = -np.linalg.lstsq(np.stack([f, m], axis=1)[near_0], q[near_0], rcond=None)[0]
    assert (a, b) == pytest.approx((0.83, 0.13), abs=0.01)


def test_it_leaves_little_to_gain_under_every_kind_of_design(brpsim):
    designs = [
        *({"type": name} for name in ("dual", "average", "germany", "belgium", "france")),
        {"type": "penalty", "k": 1.4},
        {"type": "formula", "price_short": "max(marginal_price, intraday_price + 10)"},
        {"name": "by_size", "type": "two_price", "refund": "size"},
        {"name": "by_imbalance", "type": "dual", "refund": "imbalance"},
        {"name": "cliff", "type": "dual", "tolerance": {"mw": 10, "cliff": True}},
        {"name": "accounts", "type": "two_price", "consumption": {"type": "single"}},
    ]
    intraday = {"market": {"impact": 0.1, "half_spread": 3}}
    brpsim.run(Informed().scenario(balancing=COARSE, designs=designs, intraday=intraday, replications=8))
    assert max(gap_shares(brpsim, 4000).values()) < 0.01


def test_it_uses_the_memory_in_a_published_imbalance(brpsim):
    # With no signal, all know 0.8 of the last external imbalance, and six Cournot players take 6 / 7 * a of that away.
    known = Informed(own=0, system=0, error_mw=0.001)
    scenario = known.scenario(log={"level": "rounds"}, intraday=None)
    scenario["external_imbalance_mw"]["autocorrelation"] = 0.8
    lagged = {}
    for name, delay in (("prompt", {}), ("late", {"publication_delay": "48h"})):
        brpsim.run(market(**{**scenario, "designs": [{"type": "single", **delay}]}))
        imbalance = brpsim.datasets()["single/rounds/system_imbalance_mw"][:, 10000:]
        lagged[name] = imbalance.std()
    # Two days later the figure says nothing. At once, it must help, though no more than full knowledge would.
    assert lagged["late"] == pytest.approx(120, rel=0.02)
    assert 120 * math.sqrt(0.36 + 0.64 / 49) < lagged["prompt"] < 0.92 * 120


def test_it_finds_the_cournot_position_without_any_noise(brpsim):
    found = brpsim.run(cournot(BEST_RESPONSE, rounds=5000, burn_in=4000))["cases"][0]
    assert found["groups"]["brp"]["position"]["mean"] * 1000 == pytest.approx(COURNOT_MW, rel=0.01)


def test_it_finds_the_newsvendors_quantile(brpsim):
    found = brpsim.run(newsvendor(BEST_RESPONSE, rounds=20000, burn_in=10000))["cases"][0]
    assert found["groups"]["brp"]["position"]["mean"] == pytest.approx(0.015 * NormalDist().inv_cdf(0.75), rel=0.02)


def test_a_risk_averse_price_taker_holds_the_mean_variance_position(brpsim):
    # The spread is 30 or -10, each half of the time, so the best position is 10 / (A * 400).
    learner = {**BEST_RESPONSE, "risk_aversion": 2}
    scenario = newsvendor(learner, rounds=20000, burn_in=10000, designs=[{"type": "single"}])
    del scenario["brps"][0]["error"]
    assert brpsim.run(scenario)["cases"][0]["groups"]["brp"]["position"]["mean"] == pytest.approx(0.0125, rel=0.03)
    printed = brpsim("audit", "log.h5", "--rounds", 50, "--details").stdout
    assert "these groups are risk-averse: brp" in " ".join(printed.split())


def test_a_half_spread_makes_a_band_without_trade(brpsim):
    # Alone, a BRP buys -(2 * slope * f - half_spread) / (2 * (slope + impact)), and nothing while |f| < 10 MW.
    intraday = {"market": {"impact": 0.1, "half_spread": 8}}
    brpsim.run(Informed(count=1, system=0).scenario(intraday=intraday, log={"level": "agents", "every": 5}))
    q, f = (brpsim.datasets()[f"single/agents/{name}_mw"][:, 3000:] for name in ("intentional", "forecast"))
    assert np.abs(q + np.sign(f) * np.maximum(0.8 * np.abs(f) - 8, 0)).mean() < 0.7
    assert (q[np.abs(f) < 6] == 0).mean() > 0.99


def test_it_stays_within_its_limits(brpsim):
    scenario = Informed().scenario(rounds=2000, burn_in=0, log={"level": "agents"})
    scenario["brps"][0]["options"] = [-0.01, 0.02]
    brpsim.run(scenario)
    positions = brpsim.datasets()["single/agents/intentional_mw"]
    assert (positions.min(), positions.max()) == (-10, 20)


def test_it_adapts_soon_after_a_reform(brpsim):
    reform = [{"round": 20000, "design": {"type": "two_price"}}]
    found = means(brpsim.run(Informed().scenario(rounds=28000, burn_in=23000, interventions=reform)))
    assert found["system_cost"] == pytest.approx(2041, rel=0.03)


def test_five_hundred_do_not_swing(brpsim):
    known = Informed(count=500, error_mw=3)
    found = means(brpsim.run(known.scenario(replications=2)))
    assert found["abs_system_imbalance_mw"] == pytest.approx(known.exact()["abs_system_imbalance_mw"], rel=0.02)


@pytest.mark.parametrize("tiny", [{"own": 0.5}, {"own": 0.5, "system": 0.5}])
def test_a_crowd_of_tiny_brps_does_not_hold_a_large_one_back(brpsim, tiny):
    # The tiny ones together sell only 10 MW of a surplus of 200. The large one is a monopolist on the rest.
    scenario = Informed(count=1, system=0.9).scenario(replications=4)
    scenario["external_imbalance_mw"]["mean"] = 200
    crowd = {"name": "tiny", "count": 500, "size_mw": 1, "information": tiny, "options": [-0.02, 0.02]}
    scenario["brps"].append({**scenario["brps"][0], **crowd})
    result = brpsim.run(scenario)
    assert means(result)["signal_response:wind"] == pytest.approx(0.4, rel=0.05)
    assert result["cases"][0]["groups"]["wind"]["position"]["mean"] == pytest.approx(-0.075, rel=0.05)


def test_a_warm_start_keeps_the_line_that_the_earlier_run_started_from(brpsim):
    start = {**BEST_RESPONSE, "close_forecast": 1, "against_signal": 0.2}
    brpsim.run(Informed().scenario(start, rounds=8000, burn_in=4000), log="earlier.h5")
    warm = {**BEST_RESPONSE, "start_from": {"log": "earlier.h5"}, "freeze_from": 0}
    assert means(brpsim.run(Informed().scenario(warm, burn_in=0)))["system_cost"] == pytest.approx(1651, rel=0.02)


def test_without_an_imbalance_charge_nobody_closes_a_forecast(brpsim):
    free = {"type": "formula", "price_short": "day_ahead_price", "price_long": "day_ahead_price"}
    learner = {**BEST_RESPONSE, "close_forecast": 1}
    found = means(brpsim.run(Informed().scenario(learner, rounds=4000, burn_in=2000, designs=[free])))
    assert abs(found["forecast_closed:wind"]) < 0.01 and found["intraday_volume_mw"] < 1


def test_its_numbers_depend_on_neither_the_batch_nor_the_instruction_set(brpsim, monkeypatch):
    scenario = Informed(count=3).scenario(rounds=300, burn_in=0, replications=9, log={"level": "agents"})
    scenario["external_imbalance_mw"]["daily_shape"] = [30, -30]
    scenario["brps"][0]["error"].update(type="student_t", df=5, autocorrelation=0.5)
    brpsim.run(scenario, "--threads", 1)
    brpsim.run({**scenario, "replications": 1}, log="alone.h5")
    for name in ("agents/intentional_mw", "state/values", "summary/system_cost"):
        assert np.array_equal(brpsim.datasets("alone.h5")[f"single/{name}"][0], brpsim.datasets()[f"single/{name}"][0])
    monkeypatch.setenv("BRPSIM_INSTRUCTION_SET", "scalar")
    brpsim.run(scenario, log="scalar.h5")
    assert_same_bits(brpsim.datasets("scalar.h5"), brpsim.datasets())


@pytest.mark.parametrize("rule", ["fictitious_play", "regret_matching"])
def test_another_rule_learns_the_same_line_through_copies_of_itself(brpsim, rule):
    known = Informed(count=2)
    scenario = known.scenario({"type": rule, "price_impact": True}, rounds=10000, burn_in=6000, replications=8)
    scenario["brps"][0]["options"] = {"from": -0.1, "to": 0.1, "count": 21}
    found = means(brpsim.run(scenario))
    assert {name: found[name] for name in known.exact()} == pytest.approx(known.exact(), rel=0.06)
