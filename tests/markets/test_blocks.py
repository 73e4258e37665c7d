"""Block orders, against brute force and hand calculations, in `auction` and in the simulation."""
import itertools
import random

import numpy as np
import pytest
from scipy.optimize import linprog

from program import market, steady


def clear(brpsim, **auction):
    return brpsim.json("auction", brpsim.write({"auction": auction}))


def ratios(result):
    return {block["name"]: block["acceptance_ratio"] for block in result["blocks"]}


def random_book(seed):
    draw = random.Random(seed)
    periods = draw.randint(1, 3)

    def orders(party):
        return [{"party": party, "mw": draw.randint(5, 40), "price": draw.randint(5, 95), "period": t + 1}
                for t in range(periods) for _ in range(3)]

    blocks = []
    for number in range(draw.randint(2, 6)):
        block = {"party": "b", "name": f"b{number}", "side": draw.choice(["sell", "sell", "buy"]),
                 "price": draw.randint(25, 75), "mw": [draw.randint(0 if t else 5, 40) for t in range(periods)]}
        kind = draw.random()
        if kind < 0.2 and blocks:
            block["parent"] = draw.choice(blocks)["name"]
        elif kind < 0.5:
            block["exclusive_group"] = "g"
        if draw.random() < 0.25:
            block["min_acceptance_ratio"] = draw.choice([0.3, 0.6])
        blocks.append(block)
    return {"offers": orders("s"), "bids": orders("d"), "blocks": blocks}


def best_supported_welfare(book):
    """Tries every selection. For each it finds the best volumes, and then asks whether any prices justify them."""
    blocks, orders = book["blocks"], [(1, o) for o in book["offers"]] + [(-1, o) for o in book["bids"]]
    periods, names = len(blocks[0]["mw"]), [block["name"] for block in blocks]
    volumes = [sign * o["mw"] * np.eye(periods)[o["period"] - 1] for sign, o in orders]
    volumes += [(1 if block["side"] == "sell" else -1) * np.array(block["mw"]) for block in blocks]
    volumes = np.array(volumes)
    costs = volumes.sum(axis=1) * [o["price"] for o in [*(o for _, o in orders), *blocks]]
    unit = np.eye(len(costs))
    links = [unit[len(orders) + b] - unit[len(orders) + names.index(block["parent"])]
             for b, block in enumerate(blocks) if "parent" in block] or [0 * costs]
    found = []
    for accepted in itertools.product([0, 1], repeat=len(blocks)):
        if sum(on for on, block in zip(accepted, blocks) if "exclusive_group" in block) > 1:
            continue
        ratios = [(on * b.get("min_acceptance_ratio", 1), on) for on, b in zip(accepted, blocks)]
        bounds = [(0, 1)] * len(orders) + ratios
        best = linprog(costs, A_ub=links, b_ub=[0] * len(links), A_eq=volumes.T, b_eq=[0] * periods, bounds=bounds)
        if best.success:
            found.append((-best.fun, accepted, best.x))
    for welfare, accepted, shares in sorted(found, key=lambda entry: -entry[0]):
        # The unknowns are the prices, and what each child hands to its parent. A row says that a gain is not negative.
        gains = np.hstack([volumes, -np.array(links).T])
        rows, limits = [], []
        for k, share in enumerate(shares):
            if share > 1e-7:
                rows, limits = [*rows, -gains[k]], [*limits, -costs[k]]
            if share < 1 - 1e-7 and (k < len(orders) or accepted[k - len(orders)]):
                rows, limits = [*rows, gains[k]], [*limits, costs[k]]
        transfers = [(0, None if abs(link @ shares) < 1e-7 else 0) for link in links]
        free_prices = [(None, None)] * periods
        if linprog(np.zeros(gains.shape[1]), A_ub=rows, b_ub=limits, bounds=free_prices + transfers).success:
            return welfare


@pytest.mark.parametrize("seed", range(60))
def test_blocks_equal_brute_force(brpsim, seed):
    book = random_book(seed)
    result = clear(brpsim, **book)
    assert result["welfare"] == pytest.approx(best_supported_welfare(book), abs=1e-3)
    assert result["ledger_residual"] == pytest.approx(0, abs=1e-3)
    parents = {block.get("parent") for block in book["blocks"]}
    assert all(b["surplus"] > -1e-3 for b in result["blocks"] if b["accepted"] and b["name"] not in parents)


STEPS = {"offers": [{"party": "cheap", "mw": 60, "price": 10}, {"party": "dear", "mw": 100, "price": 80}],
         "loads": [{"party": "town", "mw": [100, 100]}]}
PLANT = {"party": "plant", "side": "sell", "price": 30, "mw": 50}


def test_a_block_that_would_sink_the_price_is_paradoxically_rejected(brpsim):
    # Accepted, it would save 40 * 80 + 10 * 10 - 50 * 30 a period, but bring the price down to 10.
    result = clear(brpsim, **STEPS, blocks=[PLANT])
    assert result["paradoxically_rejected"] == ["plant"] and result["periods"][0]["prices"] == {"system": 80}
    assert "Paradoxically rejected: 'plant'" in brpsim("auction", "scenario.yaml").stdout
    result = clear(brpsim, **STEPS, blocks=[{**PLANT, "min_acceptance_ratio": 0.5}])
    assert ratios(result) == pytest.approx({"plant": 0.8})
    assert sum(period["prices"]["system"] for period in result["periods"]) == pytest.approx(60)


def test_a_child_may_carry_its_parent(brpsim):
    start = {**PLANT, "name": "start", "price": 90, "mw": 10}
    more = {**PLANT, "name": "more", "mw": 20, "parent": "start"}
    assert ratios(clear(brpsim, **STEPS, blocks=[start, more])) == {"start": 1, "more": 1}
    assert ratios(clear(brpsim, **STEPS, blocks=[start, {**more, "price": 78}])) == {"start": 0, "more": 0}


def test_a_block_is_judged_at_its_own_node(brpsim):
    offers = [{**STEPS["offers"][0], "node": "west"}, {**STEPS["offers"][1], "node": "east"}]
    blocks = [{**PLANT, "name": node, "node": node, "mw": 10} for node in ("west", "east")]
    result = clear(brpsim, offers=offers, loads=[{"party": "town", "mw": 100, "node": "east"}], blocks=blocks,
                   lines=[{"from": "west", "to": "east", "limit_mw": 40}])
    assert ratios(result) == {"west": 0, "east": 1}


@pytest.mark.parametrize(
    "blocks, message",
    [
        ([{**PLANT, "parent": "plnt"}], "the parent 'plnt' of block 'plant' does not exist"),
        ([{**PLANT, "name": "a", "parent": "b"}, {**PLANT, "name": "b", "parent": "a"}], "'a' has the parent 'b' has"),
        ([{**PLANT, "mw": 0}], "has no volume"),
    ],
)
def test_bad_blocks_are_named(brpsim, blocks, message):
    refusal = brpsim("auction", brpsim.write({"auction": {**STEPS, "blocks": blocks}}), status=2).stderr
    assert message in " ".join(refusal.split()) and "scenario.yaml:" in refusal


def test_the_simulated_auction_decides_blocks_as_the_command_does(brpsim):
    blocks = [{**PLANT, "mw": [50, 50, 20, 0], "min_acceptance_ratio": 0.5},
              {"party": "mill", "side": "buy", "price": 50, "mw": [0, 0, 15, 15]}]
    generators = [{"name": o["party"], "mw": o["mw"], "cost": o["price"]} for o in STEPS["offers"]]
    auction = {"load_mw": {"type": "normal", "mean": 85, "sd": 20, "autocorrelation": 0.5}, "blocks": blocks}
    brpsim.run(market(rounds=60, burn_in=0, period="1h", brps=[steady("a", 0)], generators=generators,
                      day_ahead={"auction": auction}))
    logged = {name: brpsim.datasets()[f"single/rounds/{name}"][1].reshape(-1, 4)
              for name in ("load_mw", "day_ahead_price", "profit:plant", "profit:mill")}
    assert all(logged[f"profit:{party}"].sum(axis=1).min() > -0.01 for party in ("plant", "mill"))
    assert logged["profit:plant"].any() and logged["profit:mill"].any()
    for load_mw, prices in zip(logged["load_mw"], logged["day_ahead_price"]):
        result = clear(brpsim, offers=STEPS["offers"], loads=[{"party": "town", "mw": load_mw.tolist()}], blocks=blocks)
        assert prices == pytest.approx([period["prices"]["system"] for period in result["periods"]], abs=1e-3)
