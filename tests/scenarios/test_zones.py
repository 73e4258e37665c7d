"""Several zones. Expected values are worked by hand, or come from a linear program; rounds last an hour."""
import numpy as np
import pytest
from scipy.optimize import linprog

from program import assert_same_bits, market, steady


def ladder(up, down):
    return {side: [{"mw": mw, "price": price} for mw, price in bids] for side, bids in [("up", up), ("down", down)]}


DEAR = ladder([(100, 80), (400, 200)], [(100, 20), (400, -100)])
CHEAP = ladder([(150, 60), (400, 90)], [(150, 40), (400, 10)])


def pair(home_mw, away_mw, cooperation, border=None, away=None, **changes):
    zone = {"name": "away", "balancing": CHEAP, "brps": [steady("rest", away_mw)], **(away or {})}
    plain = {"rounds": 2, "burn_in": 0, "replications": 1, "period": "1h", "brps": [steady("rest", home_mw)]}
    return market(
        **{**plain, "balancing": DEAR, **changes},
        zones=[zone],
        borders=[{"from": "home", "to": "away", "capacity_mw": 1000, **(border or {})}],
        designs=[{"name": "case", "type": "single", "cooperation": cooperation}],
    )


def means(brpsim, scenario):
    return {name: metric["mean"] for name, metric in brpsim.run(scenario)["cases"][0]["metrics"].items()}


@pytest.mark.parametrize(
    "away_mw, cooperation, border, import_mw, prices, total_cost",
    [
        (100, "apart", {}, 0, (200, 40), 150 * 150 + 100 * 10),
        (100, "netting", {}, 100, (80, 40), 50 * 30),
        (100, "netting", {"back_mw": 30}, 30, (200, 40), 120 * 150 + 70 * 10),
        (-50, "netting", {}, 0, (200, 60), 150 * 150 + 50 * 10),
        # 200 are needed: 150 at 60 away and 50 at 80 at home, all paid 80.
        (-50, "common_merit_order", {}, 100, (80, 80), 200 * 30),
        (-50, "common_merit_order", {"back_mw": 20}, 20, (200, 60), 130 * 150 + 70 * 10),
        (100, "common_merit_order", {}, 150, (60, 40), 50 * 10),
    ],
)
def test_a_short_zone_and_its_neighbour(brpsim, away_mw, cooperation, border, import_mw, prices, total_cost):
    found = means(brpsim, pair(-150, away_mw, cooperation, border))
    assert (found["import_mw"], found["import_mw:away"]) == pytest.approx((import_mw, -import_mw))
    assert (found["price_short"], found["price_short:away"]) == pytest.approx(prices)
    assert found["total_balancing_cost"] == pytest.approx(total_cost)
    assert found["system_imbalance_mw"] == -150


def test_each_zone_has_its_own_design_and_price(brpsim):
    away = {"design": {"type": "penalty", "k": 2}, "day_ahead": {"price": 30}}
    found = means(brpsim, pair(-150, 100, "netting", away=away))
    assert (found["price_long"], found["price_long:away"], found["cost:rest:away"]) == pytest.approx((80, 20, 1000))
    assert found["interchange_payment"] == pytest.approx(100 * (50 + 30) / 2)


def test_other_zones_cover_what_a_provider_does_not_deliver(brpsim):
    strategies = [{"type": "non_delivery", "mw": 50, "price": 55}]
    found = means(brpsim, pair(-100, 0, "common_merit_order", strategies=strategies))
    assert (found["import_mw"], found["price_short"], found["total_balancing_cost"]) == pytest.approx((100, 60, 1500))


def test_netting_is_pro_rata_and_passes_through_a_zone(brpsim):
    scenario = pair(60, -30, "netting")
    scenario["zones"].append({"name": "far", "balancing": CHEAP, "brps": [steady("rest", -90)]})
    scenario["borders"].append({"from": "away", "to": "far", "capacity_mw": 1000})
    found = means(brpsim, scenario)
    assert (found["import_mw:away"], found["import_mw:far"]) == pytest.approx((15, 45))


def cheapest_activation(needs, ladders, borders):
    """All zones are short. Variables: the bids, then the flows."""
    bids = [(zone, bid) for zone, own in enumerate(ladders) for bid in own["up"]]
    balance = np.zeros((len(needs), len(bids) + len(borders)))
    for column, (zone, _) in enumerate(bids):
        balance[zone, column] = 1
    for column, (start, end, _) in enumerate(borders, len(bids)):
        balance[[start, end], column] = -1, 1
    bounds = [(0, bid["mw"]) for _, bid in bids] + [(-mw, mw) for *_, mw in borders]
    return linprog([bid["price"] for _, bid in bids] + [0] * len(borders), A_eq=balance, b_eq=needs, bounds=bounds).fun


@pytest.mark.parametrize("seed", range(4))
def test_the_common_merit_order_is_the_cheapest_activation(brpsim, seed):
    random = np.random.default_rng(seed)
    names = ["home", "b", "c", "d"]
    ladders = [ladder(random.uniform((10, 55), (90, 200), (4, 2)).tolist() + [(900, 300)], []) for _ in names]
    borders = [(a, b, float(random.uniform(0, 80))) for a, b in [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]]
    shared = {"brps": [steady("rest", 0)], "external_imbalance_mw": {"type": "normal", "mean": -200, "sd": 45}}
    zones = [{"balancing": {**own, "remuneration": "as_bid"}, **shared} for own in ladders]
    scenario = pair(0, 0, "common_merit_order", rounds=30, **zones[0])
    scenario["zones"] = [{"name": name, **zone} for name, zone in zip(names[1:], zones[1:])]
    scenario["borders"] = [{"from": names[a], "to": names[b], "capacity_mw": mw} for a, b, mw in borders]
    brpsim.run(scenario)
    log = brpsim.datasets()
    ends = ["", ":b", ":c", ":d"]
    needs = -np.array([log[f"case/rounds/system_imbalance_mw{end}"][0] for end in ends]).T
    paid = sum(log[f"case/rounds/provider_payment{end}"][0] for end in ends)
    assert paid == pytest.approx([cheapest_activation(need, ladders, borders) for need in needs])


def lively(cooperation, **changes):
    noisy = {
        "brps": market()["brps"],
        "balancing": ladder([(100, 80), (2000, 200)], [(100, 20), (2000, -100)]),
        "external_imbalance_mw": {"type": "normal", "sd": 120, "autocorrelation": 0.5},
        "external_swings_mw": {"type": "normal", "sd": 50},
    }
    away = {**noisy, "balancing": CHEAP, "strategies": [{"type": "non_delivery", "mw": 20}]}
    border = {"capacity_mw": {"type": "normal", "mean": 80, "sd": 40, "autocorrelation": 0.5}}
    return pair(0, 0, cooperation, border, away, **{**noisy, "steps": 3, "rounds": 300, "replications": 9, **changes})


@pytest.mark.parametrize("cooperation", ["netting", "common_merit_order"])
def test_money_adds_up(brpsim, cooperation):
    found = means(brpsim, lively(cooperation))
    assert found["interchange_payment"] == pytest.approx(-found["interchange_payment:away"])
    assert found["tso_balance"] == pytest.approx(found["brp_cost"] + found["external_cost"] - found["balancing_cost"])


def test_a_zone_kept_apart_is_a_zone_on_its_own(brpsim):
    scenario = lively("apart")
    together = means(brpsim, scenario)
    alone = means(brpsim, {key: value for key, value in scenario.items() if key not in ("zones", "borders")})
    assert {name: together[name] for name in alone} == alone
    assert together["external_imbalance_mw"] != together["external_imbalance_mw:away"]


def test_resuming_changes_nothing(brpsim):
    brpsim.run(lively("common_merit_order"))
    brpsim.run(lively("common_merit_order", rounds=77), log="part.h5")
    brpsim("resume", "part.h5", "--rounds", 300)
    assert_same_bits(brpsim.datasets(), brpsim.datasets("part.h5"))
    brpsim("report", "log.h5")
    assert "Zones" in (brpsim.folder / "log.html").read_text()


@pytest.mark.parametrize(
    "scenario, words",
    [
        (market(designs=[{"type": "single", "cooperation": "netting"}]), "needs 'zones'"),
        (pair(0, 0, "netting", {"to": "awya"}), "'away'"),
        (pair(0, 0, "netting", {"to": "home"}), "to itself"),
        (pair(0, 0, "netting", away={"name": "Home"}), "repeated"),
        (pair(0, 0, "netting", away={"design": {"type": "dual", "cooperation": "apart"}}), "all zones"),
    ],
)
def test_mistakes_are_explained(brpsim, scenario, words):
    assert words in brpsim.refusal(scenario)
