"""The continuous intraday book within a round."""
import pytest

from informed import Informed, means
from program import market, steady

RELATIVE = {"relative_to_day_ahead": True, "up": [{"mw": 10, "price": 10}, {"mw": 100, "price": 50}],
            "down": [{"mw": 100, "price": -20}]}


def booked(brps, book=None, **changes):
    keys = {"rounds": 4, "burn_in": 0, "replications": 1, "period": "1h", "brps": brps, "balancing": RELATIVE,
            "designs": [{"type": "single"}], "intraday": {"book": {"ladder_share": 0, "margin": 1, **(book or {})}}}
    return market(**{**keys, **changes})


def assert_found(result, **expected):
    assert {name: means(result)[name] for name in expected} == pytest.approx(expected, abs=1e-6)


def test_brps_meet_each_other_first_and_then_walk_up_the_quotes(brpsim):
    # 4 MW change hands at the mid price of 50. The other 8 cost 53 for 5 MW, and 57 for 3.
    # The spread is 53 - 47 at the first of eight forecasts. From then on, the last seller quotes 55 and 57.
    book = {"up": [{"mw": 5, "price": 2}, {"mw": 50, "price": 6}], "down": [{"mw": 50, "price": -2}], "index": "all"}
    result = brpsim.run(booked([steady("buyer", 12), steady("seller", -4)], book))
    assert_found(result, book_volume_mw=12, intraday_purchase_mw=8, intraday_price=(200 + 265 + 171) / 12,
                 book_spread=(6 + 7 * 2) / 8, intraday_cost=5 * 2 + 3 * 6, intraday_surplus=8, brp_cost=36 + 8 * 20)


def test_what_the_book_cannot_fill_is_not_delivered(brpsim):
    result = brpsim.run(booked([steady("buyer", 12)], {"up": [{"mw": 5, "price": 2}]}))
    assert_found(result, system_imbalance_mw=5, book_unfilled_mw=7)


@pytest.mark.parametrize("as_provider", [False, True])
def test_what_is_sold_in_the_book_leaves_the_ladder(brpsim, as_provider):
    # Of the cheap 10 MW, 4 are sold. The shortage of 7 MW that is left then reaches the dear bid.
    scenario = booked([steady("buyer", 4)], {"ladder_share": 0.5}, rounds=1, external_imbalance_mw=-11)
    if as_provider:
        scenario["providers"] = [{"name": "flex", "up_mw": 10, "up_cost": 10}]
        scenario["balancing"]["up"].pop(0)
    assert_found(brpsim.run(scenario), book_from_ladder_mw=4, price_short=100, system_cost=10 * 10 + 1 * 50)


def test_generators_quote_their_spare_capacity(brpsim):
    generators = [{"name": "coal", "mw": 100, "cost": 30}, {"name": "gas", "mw": 100, "cost": 45}]
    result = brpsim.run(booked([steady("buyer", 30)], generators=generators, day_ahead={"auction": {"load_mw": 80}}))
    assert_found(result, intraday_price=(20 * 31 + 10 * 46) / 30, intraday_cost=10 * 15)
    assert (means(result)["profit:coal"], means(result)["profit:gas"]) == pytest.approx((20, 10))


def test_a_design_reads_the_index_of_its_window(brpsim):
    # The BRP trades when the book opens, four hours ahead. The pusher buys 2 MW at the gate.
    book = {"up": [{"mw": 6, "price": 2}, {"mw": 50, "price": 19}]}
    scenario = booked([steady("buyer", 6)], book, strategies=[{"type": "index_push", "mw": 8}],
                      designs=[{"type": "formula", "price_short": "intraday_price", "price_long": "intraday_price"}])
    assert_found(brpsim.run(scenario), intraday_id1=70, intraday_id3=70, price_long=70, strategy_profit=8 * 20)
    (push,) = (s for s in brpsim.json("audit", "log.h5")["cases"][0]["strategies"] if s["type"] == "index_push")
    assert push["gain"]["mean"] == pytest.approx(8 * (70 - 53))
    scenario["intraday"]["book"]["index"] = "all"
    assert_found(brpsim.run(scenario), price_long=(6 * 53 + 2 * 70) / 8)


def test_the_audit_sells_short_where_the_book_pays_more_than_the_imbalance_costs(brpsim):
    brpsim.run(booked([steady("a", 0)], {"down": [{"mw": 50, "price": 16}]}, rounds=2000, external_imbalance_mw=-1))
    ranking = brpsim.json("audit", "log.h5", "--probe-mw", 5, "--rounds", 2000)["cases"][0]["strategies"]
    (late,) = (strategy for strategy in ranking if strategy["type"] == "late_trade")
    assert late["gain"]["mean"] == pytest.approx(5 * (65 - 60), rel=0.02)


def test_informed_brps_in_a_linear_book_come_near_its_slope(brpsim):
    informed = Informed()
    plants = {side: [{"mw": 5, "price": sign * informed.impact * (mw + 2.5)} for mw in range(0, 400, 5)]
              for side, sign in (("up", 1), ("down", -1))}
    scenario = informed.scenario(step_mw=10, rounds=6000, burn_in=3000, replications=4)
    scenario["intraday"] = {"book": {**plants, "ladder_share": 0, "margin": 0.01}}
    found = means(brpsim.run(scenario))
    assert found["book_impact"] == pytest.approx(informed.impact, rel=0.25)
    assert found["system_cost"] == pytest.approx(informed.exact()["system_cost"], rel=0.05)
