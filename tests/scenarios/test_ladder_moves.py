"""A ladder that moves from round to round, reluctant BRPs, and correlated zones, against hand calculations."""
import numpy as np
import pytest

from informed import Informed, means
from program import market, steady


def moved(moves, mw=-30, **changes):
    scenario = market(brps=[steady("party", mw)], designs=[{"type": "single"}], log={"level": "rounds"}, **changes)
    scenario["balancing"]["moves"] = moves
    return scenario


@pytest.mark.parametrize("published", [True, False])
@pytest.mark.parametrize(
    "mw, price, cost",
    [
        # Up bids of 60 and 100 lie 10 and 50 above day-ahead. Doubled and shifted by 5, they lie 25 and 105 above it.
        (-30, 155, (10 * 25 + 20 * 105) / 4),
        # Down bids lie 10 and 60 below it. Halved and shifted by -3, they lie 8 and 33 below.
        (30, 17, (10 * 8 + 20 * 33) / 4),
    ],
)
def test_bids_are_scaled_about_the_day_ahead_price_and_then_shifted(brpsim, mw, price, cost, published):
    moves = {"up_scale": 2, "up_shift": 5, "down_scale": 0.5, "down_shift": -3, "published": published}
    result = means(brpsim.run(moved(moves, mw)))
    assert (result["price_short"], result["system_cost"]) == pytest.approx((price, cost))


def test_random_spikes_come_as_often_as_they_are_told(brpsim):
    spikes = {"type": "two_point", "p_high": 0.1, "mean": 100, "sd": 300}  # 0 or 1,000
    brpsim.run(moved({"up_shift": spikes}, rounds=4000))
    prices = brpsim.datasets()["single/rounds/price_short"]
    assert set(np.round(prices.ravel(), 1)) == {100, 1100}
    assert (prices > 500).mean() == pytest.approx(0.1, abs=0.01)


def test_a_strategys_bid_does_not_move(brpsim):
    bidder = {"type": "self_activation", "mw": 40, "price": 70, "cost": 70, "learner": {"type": "fixed"}}
    scenario = moved({"up_shift": 100}, strategies=[bidder])
    assert means(brpsim.run(scenario))["marginal_price"] == pytest.approx(70)


def test_brps_answer_only_the_moves_that_are_published(brpsim):
    shift = {"type": "normal", "sd": 30}
    costs = {}
    for published in (True, False):
        scenario = Informed().scenario(step_mw=10, rounds=6000, burn_in=3000, replications=4, log={"level": "rounds"})
        scenario["balancing"]["moves"] = {"up_shift": shift, "down_shift": shift, "published": published}
        costs[published] = means(brpsim.run(scenario))["brp_cost"]
    assert costs[True] < 0.95 * costs[False]


def test_reluctance_acts_as_a_further_slope_on_what_a_brp_leaves_on_purpose(brpsim):
    # The first-order conditions of (slope * S * v + impact * Q * q + reluctance / 2 * (q + f)^2) for like BRPs.
    informed, reluctance = Informed(), 1.0
    both = informed.slope + informed.impact
    a = (2 * informed.slope + reluctance) / (2 * both + reluctance)
    b = informed.slope / (both * (2 + (informed.count - 1) * informed.system) + reluctance)
    result = means(brpsim.run(informed.scenario({"type": "best_response", "reluctance": reluctance})))
    assert result["forecast_closed:wind"] == pytest.approx(a, rel=0.02)
    assert result["signal_response:wind"] == pytest.approx(b, rel=0.03)


def two_zones(external, correlation):
    scenario = market(external_imbalance_mw={"type": "normal", "mean": 5, "sd": 10}, rounds=5000, log=None)
    south = {key: scenario[key] for key in ("balancing", "brps")}
    south.update(name="south", external_imbalance_mw=external, external_correlation=correlation)
    return {**scenario, "zones": [south]}


def test_zones_can_be_correlated(brpsim):
    brpsim.run(two_zones({"type": "normal", "mean": -20, "sd": 30}, 0.6))
    found = brpsim.datasets()
    home, south = (found["single/rounds/external_imbalance_mw" + zone].ravel() for zone in ("", ":south"))
    assert np.corrcoef(home, south)[0, 1] == pytest.approx(0.6, abs=0.02)
    assert (south.mean(), south.std()) == pytest.approx((-20, 30), abs=0.8)


def test_a_constant_cannot_be_correlated(brpsim):
    assert "needs a random external imbalance" in brpsim.refusal(two_zones(5, 0.6))
