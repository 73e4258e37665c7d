"""Random markets against the conditions for an optimum, and unit commitment against brute force."""
import itertools
import random

import numpy as np
import pytest
from pytest import approx

from order_books import clear, lines, loads, orders, prices

PERIODS = 12


@pytest.mark.parametrize("seed", range(24))
def test_random_books_and_networks(brpsim, seed):
    draw = random.Random(seed)
    size = 1 + seed % 8
    ends = [(draw.randrange(n), n) for n in range(1, size)] + [draw.sample(range(size), 2) for _ in range(size - 1)]
    grid = lines(*[(f"n{a}", f"n{b}", draw.randint(1, 8) * 10, draw.uniform(0.2, 2)) for a, b in ends])

    def side(prefix):
        def series(step, low, high):
            return [step * draw.randint(low, high) for _ in range(PERIODS)]

        return orders(*[(f"{prefix}{i}", series(10, 0, 6), series(10, -2, 9), f"n{i % size}") for i in range(16)])

    offers, bids = side("s"), side("b")
    result = clear(brpsim, offers=offers, bids=bids, lines=grid)
    incidence = np.zeros((len(ends), size))
    for row, (a, b) in zip(incidence, ends):
        row[a], row[b] = 1, -1
    for t, period in enumerate(result["periods"]):
        injection, rent = np.zeros(size), 0
        for sign, order in [(1, offer) for offer in offers] + [(-1, bid) for bid in bids]:
            mw, price = period["accepted_mw"][order["party"]], period["prices"][order["node"]]
            gain = sign * (price - order["price"][t])
            assert 0 <= mw <= order["mw"][t]
            assert gain > -1e-4 or mw < 1e-6, "accepted at a loss"
            assert gain < 1e-4 or mw > order["mw"][t] - 1e-6, "rejected though in the money"
            injection[int(order["node"][1:])] += sign * mw
            rent -= sign * mw * price
        flows = np.array(period["flows_mw"])
        assert incidence.T @ flows == approx(injection, abs=1e-5)
        assert period["congestion_rent"] == approx(rent, abs=1e-3) and rent > -1e-3
        if grid:
            assert all(abs(flows) <= [line["limit_mw"] for line in grid])
            weighted = incidence / np.array([[line["reactance"]] for line in grid])
            angles = np.linalg.pinv(incidence.T @ weighted, rcond=1e-10) @ injection
            assert weighted @ angles == approx(flows, abs=1e-5)

    ample = clear(brpsim, offers=offers, bids=bids, lines=[{**line, "limit_mw": 1e5} for line in grid])
    single = clear(brpsim, offers=[{**o, "node": "n0"} for o in offers], bids=[{**b, "node": "n0"} for b in bids])
    assert prices(ample, "n0") == approx(prices(single, "n0"))
    assert [p["traded_mw"] for p in ample["periods"]] == approx([p["traded_mw"] for p in single["periods"]])


def moves(unit, output, held):
    """Each next output, with the time then spent in its state and its cost."""
    for mw in [0, *range(unit["min_mw"], unit["max_mw"] + 1)]:
        switches = (mw > 0) != (output > 0)
        if switches and held < unit["min_up" if output else "min_down"]:
            continue
        if abs(mw - output) > (max(unit["ramp_mw"], unit["min_mw"]) if switches else unit["ramp_mw"]):
            continue
        cost = mw * unit["price"] + (unit["no_load_cost"] + switches * unit["startup_cost"] if mw else 0)
        yield (mw, 1 if switches else min(held + 1, 3)), cost


def cheapest(units, demand, backstop):
    """Tries every schedule in whole MW."""
    costs = {tuple((0, unit["initial_periods"]) for unit in units): 0}
    for load in demand:
        following = {}
        for states, so_far in costs.items():
            for choice in itertools.product(*[moves(unit, *state) for unit, state in zip(units, states)]):
                after = tuple(state for state, _ in choice)
                rest = load - sum(mw for mw, _ in after)
                if rest >= 0:
                    total = so_far + rest * backstop + sum(cost for _, cost in choice)
                    following[after] = min(total, following.get(after, total))
        costs = following
    return min(costs.values())


@pytest.mark.parametrize("seed", range(20))
def test_commitment_equals_brute_force(brpsim, seed):
    draw = random.Random(seed)
    ranges = dict(min_mw=(1, 3), max_mw=(3, 6), price=(10, 60), startup_cost=(0, 150), no_load_cost=(0, 30))
    ranges.update(min_up=(1, 3), min_down=(1, 3), ramp_mw=(1, 5), initial_periods=(1, 3))
    units = [{"name": f"u{u}", **{key: draw.randint(*span) for key, span in ranges.items()}} for u in range(2)]
    demand = [draw.randint(0, 11) for _ in range(6)]
    result = clear(brpsim, units=units, offers=orders(("import", 99, 120)), loads=loads(("load", demand)))
    cost = sum(unit["cost"] for unit in result["units"].values()) + 120 * result["parties"]["import"]["sold_mwh"]
    assert cost == approx(cheapest(units, demand, 120))
    for name, unit in result["units"].items():
        assert result["parties"][name]["total"] >= unit["cost"] - 1e-6
