"""Batteries, curtailable plant and shiftable load, against linear and dynamic programmes and hand calculations."""
import math
import random

import numpy as np
import pytest

from program import market, steady
from stores import best_mean_profit, foresight_profit

package = pytest.importorskip("brpsim", reason="the Python package is not built")

FLAT = {"relative_to_day_ahead": True, "up": [{"mw": 1000, "price": 30}], "down": [{"mw": 1000, "price": -30}]}
PRICES, STAYS = [20, 50, 80], 0.7
CHAIN = [[STAYS if a == b else (1 - STAYS) / 2 for b in PRICES] for a in PRICES]
STORE = {"type": "battery", "mw": 1, "mwh": 4, "wear": 2, "use": "ahead"}


def owner_of(asset, **changes):
    brp = {**steady("a", 0), "assets": [{"name": "asset", **asset}]}
    return market(**{"brps": [brp], "designs": [{"type": "single"}], "balancing": FLAT, "period": "1h",
                     "log": {"level": "rounds"}, **changes})


def rounds_of(brpsim, scenario):
    brpsim.run(scenario)
    return {name.split("/")[-1]: values for name, values in brpsim.datasets().items() if "/rounds/" in name}


def on_the_chain(brpsim, asset, rounds=30000):
    draw, state, rows = random.Random(1), 0, ["time,price [EUR/MWh]"]
    for hour in np.datetime64("2030-01-01T00:00") + np.arange(rounds) * np.timedelta64(1, "h"):
        state = draw.choices(range(3), CHAIN[state])[0]
        rows.append(f"{hour}Z,{PRICES[state]}")
    brpsim.write("\n".join(rows), "prices.csv")
    scenario = owner_of(asset, rounds=rounds, burn_in=rounds // 2, replications=2, start="2030-01-01T00:00:00Z",
                        day_ahead={"price": {"file": "prices.csv"}}, log={"level": "summary"})
    return brpsim.run(scenario)["cases"][0]["metrics"]["profit:asset"]["mean"]


def test_a_battery_comes_near_the_dynamic_programme(brpsim):
    share = on_the_chain(brpsim, STORE) / best_mean_profit(PRICES, CHAIN, levels=4, wear=2)
    assert 0.9 < share < 1.04  # the sample of prices is worth a few per cent more or less than the process


def test_a_network_steers_a_battery_better_than_the_tables(brpsim):
    tables = [{"type": "softmax"}, {"type": "regret_matching"}, {"type": "q_learning", "context": "price_band"}]
    best_table = max(on_the_chain(brpsim, {**STORE, "learner": learner}) for learner in tables)
    assert on_the_chain(brpsim, {**STORE, "learner": {"type": "neural"}}) > best_table


def random_battery(seed):
    draw = random.Random(seed)
    battery = {"type": "battery", "mw": draw.uniform(1, 20), "mwh": draw.uniform(5, 40), "wear": draw.uniform(0, 5),
               "efficiency": draw.uniform(0.7, 1), "use": draw.choice(["ahead", "both", "within_period"])}
    price = {"type": "normal", "mean": draw.uniform(20, 80), "sd": 30, "autocorrelation": draw.uniform(0, 0.9)}
    return battery, {"rounds": 600, "burn_in": 0, "replications": 1, "seed": seed, "day_ahead": {"price": price},
                     "external_imbalance_mw": {"type": "normal", "sd": 100, "autocorrelation": 0.8}}


@pytest.mark.parametrize("seed", range(8))
def test_energy_and_money_balance_and_foresight_is_never_beaten(brpsim, seed):
    battery, keys = random_battery(seed)
    scenario = owner_of(battery, **keys)
    logged = {name: values[0].astype(float) for name, values in rounds_of(brpsim, scenario).items()}
    output, reaction, one_way = logged["output_mw:asset"], logged["reaction_mw:asset"], math.sqrt(battery["efficiency"])
    assert np.abs(output).max() <= battery["mw"] * (1 + 1e-6) and np.abs(output).mean() > 0.02 * battery["mw"]
    level = battery["mwh"] / 2 - np.cumsum(np.where(output > 0, output / one_way, output * one_way))
    assert logged["charge_mwh:asset"] == pytest.approx(level, abs=1e-3)
    assert -1e-3 < level.min() and level.max() < battery["mwh"] + 1e-3
    day_ahead, settled = logged["day_ahead_price"], logged["price_short"]
    profit = day_ahead * (output - reaction) + settled * reaction - battery["wear"] * np.abs(output)
    assert logged["profit:asset"] == pytest.approx(profit, abs=0.01)
    paid = sum(np.asarray(payment["amounts"]) * ((payment["to"] == "a") - (payment["from"] == "a"))
               for payment in package.payments(scenario))
    assert paid == pytest.approx(profit, abs=0.01)
    if battery["use"] == "ahead":
        assert profit.sum() < foresight_profit(day_ahead, battery, start_mwh=battery["mwh"] / 2)


def test_cycles_a_day_and_reserve_are_kept(brpsim):
    price = {"type": "normal", "mean": 50, "sd": 40}
    battery = {**STORE, "mw": 5, "mwh": 10, "cycles_a_day": 1, "reserve": {"mw": 2, "hours": 1, "price": 7}}
    logged = rounds_of(brpsim, owner_of(battery, rounds=24 * 40, day_ahead={"price": price}))
    output, level = logged["output_mw:asset"], logged["charge_mwh:asset"]
    assert np.abs(output).max() == pytest.approx(3) and (level.min(), level.max()) == pytest.approx((2, 8))
    assert output.clip(0).reshape(-1, 24).sum(axis=1).max() == pytest.approx(10)
    earned = logged["day_ahead_price"] * output - 2 * np.abs(output) + 2 * 7
    assert logged["profit:asset"] == pytest.approx(earned, abs=1e-3)


def test_a_plant_is_curtailed_where_the_price_is_below_its_lost_subsidy(brpsim):
    plant = {"type": "curtailable", "mw": 10, "available": 0.6, "subsidy": 15, "use": "ahead"}
    logged = rounds_of(brpsim, owner_of(plant, day_ahead={"price": {"type": "normal", "sd": 30}}))
    price = logged["day_ahead_price"]
    assert logged["output_mw:asset"] == pytest.approx(np.where(price < -15, -6, 0))
    assert logged["profit:asset"] == pytest.approx(6 * (-15 - price).clip(0), abs=1e-3)


def test_load_is_shifted_and_not_shed(brpsim):
    load = {"type": "shiftable", "mw": 2, "hours": 3, "use": "ahead"}
    price = {"type": "normal", "mean": 50, "sd": 20}
    logged = rounds_of(brpsim, owner_of(load, rounds=2000, day_ahead={"price": price}))
    assert np.abs(np.cumsum(logged["output_mw:asset"], axis=1)).max() == pytest.approx(6, abs=1e-3)
    assert logged["profit:asset"].mean() > 10


@pytest.mark.parametrize(
    "asset, message",
    [
        ({"type": "battery", "mw": 5}, "'mwh' or by 'hours'"),
        ({"type": "curtailable", "mw": 5, "available": 50}, "a share from 0 to 1"),
        ({**STORE, "efficiency": 1.2}, "efficiency"),
        ({**STORE, "reserve": {"mw": 1}}, "has nothing left"),
        ({**STORE, "learner": {"type": "best_response"}}, "cannot steer an asset"),
    ],
)
def test_an_asset_that_cannot_exist_is_refused(brpsim, asset, message):
    refusal = " ".join(brpsim.refusal(owner_of(asset)).split())
    assert message in refusal and "scenario.yaml:" in refusal
