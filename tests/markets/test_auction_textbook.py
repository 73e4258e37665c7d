"""The chapter's examples against its printed answers, and its problems against answers worked out on paper."""
import pytest
from pytest import approx

from order_books import clear, lines, loads, orders, prices, totals
from program import ROOT

GENCOS = {
    "Blue": [(300, 10), (100, 30), (50, 60)],
    "Green": [(150, 0), (200, 20), (50, 100)],
    "Orange": [(250, 15), (200, 40), (50, 80)],
    "Purple": [(250, 25), (200, 50), (50, 120)],
}
BUYERS = {
    "Maple": [(250, 300), (200, 250), (50, 20)],
    "Oak": [(150, 325), (100, 275), (50, 5)],
    "Fir": [(300, 300), (100, 25), (50, 10)],
    "Larch": [(200, 250), (275, 250), (75, 150)],
}


def book(parties):
    return orders(*[(party, *step) for party, steps in parties.items() for step in steps])


def example(brpsim, number):
    return brpsim.json("auction", ROOT / f"scenarios/auctions/example-12-{number}.yaml")


def crossings(brpsim, supply, demand):
    periods = clear(brpsim, curves={"supply": supply, "demand": demand})["periods"]
    return [(p["traded_mw"], p["prices"]["system"], p["revenue"], p["cost"], p["profit"]) for p in periods], periods


def test_example_1(brpsim):
    (period,) = example(brpsim, 1)["periods"]
    assert (period["traded_mw"], period["prices"]["system"]) == (500, 10)


def test_example_2(brpsim):
    result = example(brpsim, 2)
    assert prices(result) == [40] and result["periods"][0]["traded_mw"] == 750
    assert result["periods"][0]["accepted_mw"] == dict(A=200, B=150, C=200, D=200, P=250, Q=150, R=200, S=150)
    assert totals(result) == dict(A=8000, B=6000, C=8000, D=8000, P=-10000, Q=-6000, R=-8000, S=-6000)


def test_example_3(brpsim):
    morning = [20, 20, 15, 15, 10, 15, 25, 30, 35, 40, 40, 50]
    assert prices(example(brpsim, 3)) == morning + [50, 40, 40, 40, 50, 65, 90, 50, 40, 35, 25, 25]


def test_example_4(brpsim):
    (period,) = example(brpsim, 4)["periods"]
    assert period["prices"] == {"west": 30, "east": 90} and period["flows_mw"] == [50]
    assert [period["accepted_mw"][party] for party in "ABCD"] == [175, 225, 250, 100]
    assert period["congestion_rent"] == 3000


def test_example_5(brpsim):
    result = example(brpsim, 5)
    assert [meter["amount"] for meter in result["meters"]] == [[-50, 20, 0, -600], [0, 20, -23, 60]]
    assert (totals(result)["Blue"], totals(result)["Orange"]) == (1670, -1093)


@pytest.mark.parametrize(
    "supply, demand, answer",
    [
        ({"price": [20, 0.01]}, {"price": [100, -0.01]}, (4000, 60)),
        ({"price": [15, 0.01]}, {"quantity": [700, -10]}, (500, 20)),
        ({"quantity": [-40, 0.2]}, {"price": [2000, -10]}, (120, 800, 96000, 60000, 36000)),
    ],
)
def test_problems_1_2_and_6(brpsim, supply, demand, answer):
    assert crossings(brpsim, supply, demand)[0][0][: len(answer)] == approx(answer)


def test_problem_3(brpsim):
    supply = [{"cost": [20000, 500, 10], "up_to": 90}, {"cost": [141400 + 287.5 * 86**2, -575 * 86, 287.5]}]
    (low, high), _ = crossings(brpsim, supply, [{"quantity": [55, -0.001]}, {"quantity": [100, -0.00125]}])
    q = 54.5 / 1.02
    assert low[:4] == approx((q, 500 + 20 * q, q * (500 + 20 * q), 20000 + 500 * q + 10 * q**2))
    q = 161.8125 / 1.71875
    assert high[:4] == approx((q, 575 * (q - 86), q * 575 * (q - 86), 141400 + 287.5 * (q - 86) ** 2))


def test_problems_4_and_5(brpsim):
    demands = [{"price": [5000, -20]}, {"price": [3000]}, {"quantity": [100]}]
    found, periods = crossings(brpsim, {"price": [1000, 20, 0.1]}, demands)
    sloped = 80000**0.5 - 200
    for crossing, (q, price) in zip(found, [(sloped, 5000 - 20 * sloped), (30000**0.5 - 100, 3000), (100, 4000)]):
        cost = 1000 * q + 10 * q**2 + q**3 / 30
        assert crossing == approx((q, price, q * price, cost, q * price - cost))
    assert [period["elasticity"] for period in periods] == [approx(250 / sloped - 1), None, 0]


def test_problem_7(brpsim):
    result = clear(brpsim, offers=book(GENCOS), bids=book(BUYERS))
    assert prices(result) == [50] and result["periods"][0]["traded_mw"] == 1550
    assert list(totals(result).values()) == [20000, 17500, 22500, 17500, -22500, -12500, -15000, -27500]


def test_problem_8(brpsim):
    result = clear(brpsim, offers=book(GENCOS), loads=loads(*zip(BUYERS, [240, 360, 480, 120])))
    assert prices(result) == [30]
    assert list(totals(result).values()) == [10500, 10500, 7500, 7500, -7200, -10800, -14400, -3600]


def test_problem_9(brpsim):
    day = [950, 800, 725, 625, 800, 950, 1100, 1325, 1400, 1500, 1550, 1600]
    day += [1625, 1550, 1425, 1400, 1500, 1600, 1725, 1820, 1775, 1600, 1300, 1100]
    expected = [25, 20, 20, 15, 20, 25, 25, 40, 40, 50, 50, 50, 50, 50, 40, 40, 50, 50, 80, 120, 100, 50, 40, 25]
    assert prices(clear(brpsim, offers=book(GENCOS), loads=loads(("load", day)))) == expected


@pytest.mark.parametrize(
    "limit, north, south, node_prices, revenues",
    [
        (1000, 500, 800, [40, 40], [16000, 14000, 12000, 10000]),
        (50, 500, 800, [20, 50], [6000, 5000, 22500, 15000]),
        (50, 875, 425, [100, 25], [45000, 37500, 6250, 5625]),
    ],
)
def test_problems_10_and_11(brpsim, limit, north, south, node_prices, revenues):
    offers = [{**o, "node": "north" if o["party"] in ("Blue", "Green") else "south"} for o in book(GENCOS)]
    demand = loads(("N", north, "north"), ("S", south, "south"))
    result = clear(brpsim, offers=offers, loads=demand, lines=lines(("north", "south", limit)))
    assert list(result["periods"][0]["prices"].values()) == node_prices
    assert [totals(result)[genco] for genco in GENCOS] == revenues


def test_problem_12(brpsim):
    result = clear(
        brpsim,
        offers=orders(("PowerMax", 300, 30, "north"), ("others", 200, 25, "south")),
        loads=loads(("others", 300, "north"), ("BPower", 200, "south")),
        lines=lines(("north", "south", 0)),
        real_time={
            "prices": {"north": [32, 30, 40, 50], "south": [25, 24, 30, 28]},
            "meters": [
                {"party": "PowerMax", "node": "north", "injection_mw": [296, 304, 100, 0]},
                {"party": "BPower", "node": "south", "extraction_mw": [204, 192, 200, 208]},
            ],
        },
    )
    assert (totals(result)["PowerMax"], totals(result)["BPower"]) == (3248, -5033)
