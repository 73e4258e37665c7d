"""Redispatch after a zonal auction, and balancing on a network."""
import random

import pytest

from informed import means
from program import market, steady

COAL = {"name": "coal", "mw": 200, "cost": 20, "node": "north"}
GAS = {"name": "gas", "mw": 300, "cost": 40, "node": "south"}


def two_nodes(pay, generators=(COAL, GAS), limit_mw=100, **changes):
    auction = {"load_mw": 250, "lines": [{"from": "north", "to": "south", "limit_mw": limit_mw}],
               "load_shares": {"south": 1}, "node": "south", **({"redispatch": {"pay": pay}} if pay else {})}
    keys = {"rounds": 4, "burn_in": 0, "replications": 1, "period": "1h", "brps": [steady("a", 0)],
            "designs": [{"type": "single"}], "generators": list(generators), "day_ahead": {"auction": auction}}
    return market(**{**keys, **changes})


@pytest.mark.parametrize("seed", range(6))
def test_redispatch_at_cost_ends_at_the_nodal_optimum(brpsim, seed):
    draw = random.Random(seed)
    lines = [{"from": a, "to": b, "limit_mw": draw.randint(15, 50), "reactance": draw.uniform(0.5, 2)}
             for a, b in ["ab", "bc", "cd", "da", "ac"]]
    generators = [{"name": f"{node}{k}", "node": node, "mw": 120, "cost": draw.uniform(5, 90)}
                  for node in "abcd" for k in range(2)]
    auction = {"load_mw": {"type": "normal", "mean": 350, "sd": 40}, "lines": lines,
               "load_shares": {node: draw.uniform(1, 2) for node in "abcd"}}

    def run(plants, keys):
        return means(brpsim.run(two_nodes(None, plants, rounds=20, day_ahead={"auction": keys})))

    nodal, zonal = run(generators, auction), run(generators, {**auction, "redispatch": {}})
    copper = run([{**plant, "node": "system"} for plant in generators], {"load_mw": auction["load_mw"]})
    assert zonal["redispatch_mw"] > 1 and zonal["day_ahead_price"] == pytest.approx(copper["day_ahead_price"])
    assert zonal["production_cost"] == pytest.approx(nodal["production_cost"], rel=1e-7)
    excess = nodal["production_cost"] - copper["production_cost"]
    assert [zonal["system_cost"], zonal["redispatch_payment"]] == pytest.approx([excess, excess], abs=1e-3)


@pytest.mark.parametrize("pay, profit", [("cost", 0), ("as_bid", 300), ("bids", 300)])
def test_what_a_plant_that_is_turned_up_earns(brpsim, pay, profit):
    found = means(brpsim.run(two_nodes(pay, [COAL, {**GAS, "redispatch_markup": 3}])))
    assert (found["redispatch_mw"], found["redispatch_cost"]) == pytest.approx((100, 2000))
    assert (found["profit:gas"], found["redispatch_payment"]) == pytest.approx((profit, 2000 + profit), abs=0.01)


@pytest.mark.parametrize("learner", ["epsilon_greedy", "fictitious_play"])
@pytest.mark.parametrize("pay, profit", [("bids", 600), ("cost", 0)])
def test_learners_find_the_increase_decrease_game(brpsim, learner, pay, profit):
    # A plant that costs 50 underbids the zonal price of 40, and buys its 30 MW back at the northern price of 20.
    # Paid at cost, it would have to buy back at 50.
    gamer = {"name": "gamer", "mw": 30, "cost": 50, "node": "north", "options": [-20, 0, 10],
             "learner": {"type": learner, **({"epsilon": 0.02} if learner == "epsilon_greedy" else {})}}
    found = means(brpsim.run(two_nodes(pay, [COAL, GAS, gamer], rounds=800, burn_in=500, replications=2)))
    assert found["profit:gamer"] == pytest.approx(profit, abs=20)
    assert found["redispatch_mw"] == pytest.approx(100 + profit / 20, abs=1)
    assert found["system_cost"] == pytest.approx(2000, abs=0.01)


def test_balancing_skips_what_would_overload_a_line_and_pays_by_node(brpsim):
    # The line has 10 MW to spare. A shortage of 25 MW takes those from the north at 45, and 15 from the south at 100.
    providers = [{"name": "hydro", "node": "north", "up_mw": 40, "up_cost": 45}]
    scenario = two_nodes(None, limit_mw=210, providers=providers, external_imbalance_mw=-25)
    assert means(brpsim.run(scenario))["price_short"] == 45
    scenario["day_ahead"]["auction"]["nodal_balancing"] = True
    found = means(brpsim.run(scenario))
    expected = {"skipped_bids_mw": 30, "price_short": 100, "real_time_price:north": 45, "real_time_price:south": 100,
                "profit:hydro": 0, "real_time_rent": 550, "system_cost": 10 * 5 + 10 * 20 + 5 * 60}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_a_line_that_nothing_can_relieve_is_named(brpsim):
    refusal = " ".join(brpsim.refusal(two_nodes("cost", [COAL, {**GAS, "mw": 120}])).split())
    assert "no redispatch can relieve the line from 'north' to 'south'" in refusal and "30 MW" in refusal


def test_a_line_that_a_block_overloads_is_named(brpsim):
    scenario = two_nodes("cost")
    scenario["day_ahead"]["auction"]["blocks"] = [
        {"party": "nuclear", "side": "sell", "price": 5, "mw": 150, "node": "north"}
    ]
    assert any("line from north to south (a mean of 50.0 MW)" in text for text in brpsim.run(scenario)["warnings"])
